// A lesson opens at its top, and the words of a lecture's slide shrink until they fit the screen.

const SMALLEST_WORDS = 0.5, SHRINK = 0.94;
const ROOM_FOR_A_VIEW = 0.5; // the fraction of the screen's height that words above a view may reach

function fitSlide() {
  const slide = document.querySelector(".st-key-lecture");
  if (!(slide instanceof HTMLElement)) return;
  const scrolled = slide.closest(":--main")?.scrollTop ?? 0, view = slide.querySelector(".relia-live");
  const words = [...slide.querySelectorAll('[class*="st-key-lesson-words"], [class*="st-key-course-working"], [class*="st-key-lesson-practice"]')];
  /** @param {Element} part */
  const spills = (part) => {
    const { bottom } = part.getBoundingClientRect(), above = view && bottom <= view.getBoundingClientRect().top;
    const wide = [...part.querySelectorAll(".katex-display, table")].some((each) => each.scrollWidth > each.clientWidth + 2);
    return wide || bottom + scrolled > innerHeight * (above ? ROOM_FOR_A_VIEW : 1) - 12;
  };
  let fit = 1;
  slide.style.setProperty("--fit", "1");
  while (fit > SMALLEST_WORDS && words.some(spills)) slide.style.setProperty("--fit", String(fit *= SHRINK));
}

let lessonOnShow = "", fitting = 0, arriving = false;
function followLesson() {
  const column = document.querySelector('[class*="st-key-lesson-column-"]');
  const lesson = column?.className.match(/st-key-lesson-column-\S+/)?.[0];
  if (lesson && lessonOnShow && lesson !== lessonOnShow) arriving = true;
  if (arriving) column?.closest(":--main")?.scrollTo({ top: 0, behavior: "instant" });
  lessonOnShow = lesson ?? lessonOnShow;
  cancelAnimationFrame(fitting);
  fitting = requestAnimationFrame(fitSlide);
}

new MutationObserver((records) => {
  if (records.some(({ target }) => !(target instanceof Element && target.closest(".relia-live")))) followLesson();
}).observe(document.body, { subtree: true, childList: true, characterData: true });
// While a lesson loads, the browser can follow the old link down the growing page. So the top is held until the reader acts.
for (const act of ["wheel", "touchstart", "pointerdown", "keydown", "focusin"]) {
  addEventListener(act, () => { arriving = false; }, { capture: true, passive: true });
}
addEventListener("resize", followLesson);
document.fonts.addEventListener("loadingdone", followLesson);
followLesson();
