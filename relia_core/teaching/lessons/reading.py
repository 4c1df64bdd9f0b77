"""Reading a lesson's file. A mistake spoils only the block that it stands in."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from string import ascii_lowercase

from relia_core.scenes import SEED
from relia_core.teaching.lab import EXPERIMENTS
from relia_core.teaching.lessons.parts import (
    CourseSlip,
    Lesson,
    LessonBlock,
    LessonSection,
    LineError,
    Markup,
    PracticeBlock,
    PredictionBlock,
    ReadingBlock,
    RevealBlock,
    SlideBreak,
    ViewReference,
    WrittenSetting,
)
from relia_core.teaching.lessons.prose import LISTINGS, Node, ProseReader, is_comment, line_of, parse_markdown
from relia_core.teaching.lessons.settings import SETTING, on_line, one_of, only, read_settings, words_of
from relia_core.teaching.lessons.values import Lookup, NamedValues
from relia_core.teaching.memoryless import ITEMS, OUTCOMES

MARK, VERSION = "relia-lesson", "1"
VIEW_KINDS = ("lab", "example", "explorer", "memoryless", "fit", "system")
MOST_CHARACTERS = 60_000
MOST = {"view": 24, "prediction": 12, "reveal": 24, "practice block": 6, "block": 600}
MOST_OPTIONS, MOST_KINDS = 6, 20
_LONGEST = {"title": 120, "question": 300, "A question": 600, "An option": 120}
_OPTION = re.compile(r"\[([ xX])\] (.+)")


def read_head(text: str) -> tuple[str, str, int]:
    r"""Read the head of a lesson: its title, its question, and the number of lines that the head takes.

    >>> read_head("---\nrelia-lesson: 1\ntitle: Pumps\n---\nText")
    ('Pumps', '', 4)
    """
    lines = [line.rstrip() for line in text[:4000].split("\n")]
    if lines[0] != "---" or "---" not in lines[1:]:
        raise LineError(
            1, f"A lesson starts with four lines: '---', '{MARK}: {VERSION}', 'title: …' and '---'. Add them."
        )
    end = lines.index("---", 1)
    settings = read_settings(lines[1:end], 2)
    mark = next((each for each in settings if each.name == MARK), None)
    if mark is None:
        raise LineError(2, f"The version mark is missing. Add the line '{MARK}: {VERSION}'.")
    if mark.text != VERSION:
        raise LineError(
            mark.line,
            f"This lesson is marked as version '{mark.text:.20}', but this Relia reads version {VERSION}. "
            "Correct the mark, or update Relia.",
        )
    given = {name: _unquoted(each) for name, each in only(settings, (MARK, "title", "question")).items()}
    if not given.get("title"):
        raise LineError(2, "The title is missing. Add a line such as 'title: The Weibull distribution'.")
    return given["title"], given.get("question", ""), end + 1


def _unquoted(setting: WrittenSetting) -> str:
    text = setting.text[1:-1] if re.fullmatch(r'"[^"]*"', setting.text) else setting.text
    return _short(text, setting.name, setting.line)


def _short(text: str, what: str, line: int) -> str:
    if len(text) > _LONGEST.get(what, len(text)):
        name = what if what[0].isupper() else f"The {what}"
        raise LineError(line, f"{name} has at most {_LONGEST[what]} characters. Shorten it.")
    return text


def read_lesson(
    text: str, file: str = "lesson.md", kinds: Collection[str] = (), lookup: Lookup | None = None
) -> Lesson:
    r"""Read a lesson. It never refuses: its mistakes are among its blocks.

    Args:
        text: The text of the file.
        file: The file's name, for messages.
        kinds: The kinds of problem that the lesson may set.
        lookup: Finds the fits and the models that its values name.

    >>> lesson = read_lesson("---\nrelia-lesson: 1\ntitle: Fuses\n---\n{{ exp(-1) : percent }} reach the MTTF.")
    >>> lesson.sections[0].blocks[0].words
    '36.8% reach the MTTF.'
    """
    text, title, question = re.sub(r"\r\n?", "\n", text), file, ""
    try:
        title, question, head = read_head(text)
        if len(text) > MOST_CHARACTERS:
            line = text.count("\n", 0, MOST_CHARACTERS) + 1
            raise LineError(line, f"A lesson has at most {MOST_CHARACTERS:,} characters. Split it here.")
        lines = [""] * head + text.split("\n")[head:]
        reader = _LessonReader(file, lines, kinds, ProseReader(NamedValues(lookup)))
        sections = reader.sections(parse_markdown("\n".join(lines)))
    except LineError as slip:
        return Lesson(file, title, question, (LessonSection("", (CourseSlip(file, slip.line, str(slip)),)),))
    return Lesson(file, title, question, sections, tuple(reader.prose.links))


@dataclass
class _LessonReader:
    file: str
    lines: Sequence[str]
    kinds: Collection[str]
    prose: ProseReader
    counts: Counter[str] = field(default_factory=Counter)
    asked: set[str] = field(
        default_factory=set
    )  # the kinds of problem set in place, each of which has one answer box

    def sections(self, nodes: Sequence[Node]) -> tuple[LessonSection, ...]:
        found: list[tuple[str, list[LessonBlock]]] = [("", [])]
        for node in nodes:
            if node.type == "heading" and node.markup == "##":
                try:
                    found.append((self.prose.plain(node, "A section's heading"), []))
                except LineError as slip:
                    found.append(("", [self._slip(slip)]))
            else:
                found[-1][1].extend(self._blocks([node]))
            self._count("block", line_of(node))
        return tuple(LessonSection(title, tuple(blocks)) for title, blocks in found if title or blocks)

    def _slip(self, slip: LineError) -> CourseSlip:
        return CourseSlip(self.file, slip.line, str(slip))

    def _count(self, what: str, line: int) -> int:
        self.counts[what] += 1
        if self.counts[what] > MOST[what]:
            raise LineError(line, f"A lesson has at most {MOST[what]} {what}s. Split it into two lessons.")
        return self.counts[what]

    def _blocks(self, nodes: Sequence[Node], inside: bool = False) -> tuple[LessonBlock, ...]:
        blocks: list[LessonBlock] = []
        self.counts["block"] += inside * len(nodes)
        for node in nodes[: MOST["block"]]:
            try:
                blocks.extend(self._block(node, inside))
            except LineError as slip:
                blocks.append(self._slip(slip))
        return tuple(blocks)

    def _block(self, node: Node, inside: bool) -> Iterator[LessonBlock]:
        line = line_of(node)
        if node.type == "container_block":
            if inside:
                raise LineError(line, "One ::: block cannot stand inside another. Close the first with :::.")
            yield self._container(node, line)
        elif node.type == "fence":
            yield from self._fence(node, line)
        elif node.type == "hr":
            yield SlideBreak()
        elif node.type == "heading" and node.markup == "-":
            raise LineError(
                node.map[1], "Put a blank line above ---, or the text above it is read as a heading."
            )
        elif node.type == "heading" and node.tag in ("h1", "h2"):
            remedy = "Close the ::: block first, or use ###." if inside else "Start a section with ##."
            raise LineError(line, f"A heading of this level cannot stand here. {remedy}")
        else:
            yield from self.prose.block(node)

    def _fence(self, node: Node, line: int) -> Iterator[LessonBlock]:
        kind, *words = node.info.split() or ["text"]
        one_of(kind, ("values", "view", "practice", *LISTINGS), "kind of block", line)
        body = node.content.split("\n")[:-1]
        last = self.lines[node.map[1] - 1].strip()
        if (
            node.map[1] == line
            or set(last) != {node.markup[0]}
            or any(t.startswith(node.markup) for t in body)
        ):
            raise LineError(line, f"This block is not closed. End it with a line of {node.markup:.10}.")
        if kind in LISTINGS:
            yield from self.prose.block(node)
        elif kind == "view":
            yield self._view(words, body, line)
        elif words:
            raise LineError(line, f"Nothing follows '{kind}' on its line. Put the rest on the lines below.")
        elif kind == "practice":
            yield self._practice(body, line)
        else:
            yield from map(self._slip, self.prose.values.define(body, line + 1))

    def _view(self, words: Sequence[str], body: Sequence[str], line: int) -> ViewReference:
        kind, name = one_of("".join(words[:1]), VIEW_KINDS, "kind of view", line), " ".join(words[1:])
        settings, model = list(body), [""] * len(body)
        if kind == "system" and not name:  # the lines that are not settings are the model
            in_setting = False
            for at, text in enumerate(body):
                in_setting = bool(SETTING.fullmatch(text)) or (in_setting and text[:1].isspace())
                if not in_setting:
                    with on_line(line + 1 + at):
                        settings[at], model[at] = "", self.prose.values.in_setting(text)
        filled = []
        for each in read_settings(settings, line + 1):
            with on_line(each.line):
                fill = self.prose.values.in_words if each.name == "caption" else self.prose.values.in_setting
                filled.append(replace(each, text=fill(each.text)))
        return ViewReference(
            self._count("view", line), line, kind, name, tuple(filled), "\n".join(model).rstrip()
        )

    def _practice(self, body: Sequence[str], line: int) -> PracticeBlock:
        given = only(read_settings(body, line + 1), ("kinds", "seed", "show"))
        if "kinds" not in given:
            raise LineError(
                line, "Practice needs its kinds of problem. Add a line such as 'kinds: hazard, rising'."
            )
        listed, seed, show = given["kinds"], given.get("seed"), given.get("show")
        kinds = tuple(one_of(kind, self.kinds, "kind of problem", listed.line) for kind in words_of(listed))
        if len(kinds) > MOST_KINDS:
            raise LineError(listed.line, f"Practice lists at most {MOST_KINDS} kinds. Remove some.")
        with on_line(seed.line if seed else line):
            number = int(SEED.read(seed.text) if seed else SEED.default)
        in_place = (
            not show or one_of(show.text, ("problems", "link"), "thing to show", show.line) == "problems"
        )
        if again := sorted(self.asked & set(kinds) if in_place else ()):
            raise LineError(
                listed.line, f"This lesson has already set '{again[0]}'. Remove it, or use 'show: link'."
            )
        self.asked.update(kinds if in_place else ())
        return PracticeBlock(self._count("practice block", line), kinds, number, in_place)

    def _container(self, node: Node, line: int) -> LessonBlock:
        kind, _, rest = node.info.strip().partition(" ")
        if not kind:
            raise LineError(
                line, "This ::: closes nothing. Remove it, or name a block: predict, reveal or reading."
            )
        one_of(kind, ("predict", "reveal", "reading"), "kind of ::: block", line)
        if set("".join(self.lines[node.map[1] : node.map[1] + 1]).strip()) != {":"}:
            raise LineError(line, f"This '{kind}' block is not closed. End it with a line of :::.")
        if kind == "predict":
            number = self._count("prediction", line)
            if rest.strip():
                return self._borrowed_prediction(number, rest.split(), node, line)
            return self._written_prediction(number, node, line)
        if kind == "reading":
            return ReadingBlock(self._blocks(node.children, inside=True))
        paragraphs = parse_markdown("\n" * (line - 1) + "### " + (rest.strip() or "Show the answer"))
        prompt = Markup("paragraph", children=self.prose.line(paragraphs[0].children[0], line))
        return RevealBlock(self._count("reveal", line), prompt, self._blocks(node.children, inside=True))

    def _written_prediction(self, number: int, node: Node, line: int) -> PredictionBlock:
        nodes = [child for child in node.children if not is_comment(child)]
        at = next((at for at, child in enumerate(nodes) if child.type == "bullet_list"), 0)
        asked = [self.prose.plain(child, "A question") for child in nodes[:at] if child.type == "paragraph"]
        if not asked:
            raise LineError(
                line,
                "A prediction needs a question, and then options such as '- [x] Right' and '- [ ] Wrong'.",
            )
        others = [child for child in nodes[:at] if child.type != "paragraph"]
        before = [block for child in others for block in self._block(child, inside=True)]
        views = [block for block in before if isinstance(block, ViewReference)]
        if len(before) > len(views) or len(views) > 1:
            raise LineError(
                line_of(others[-1]), "Only the question and one view can stand above the options."
            )
        options, answer = self._options(nodes[at])
        question = _short(" ".join(asked), "A question", line + 1)
        after = self._blocks(nodes[at + 1 :], inside=True)
        if not after:
            raise LineError(line, "This prediction has no explanation. Write one under its options.")
        return PredictionBlock(number, line, question, options, answer, next(iter(views), None), after)

    def _options(self, node: Node) -> tuple[dict[str, str], str]:
        if not 2 <= len(node.children) <= MOST_OPTIONS:
            raise LineError(
                line_of(node), f"A prediction has 2 to {MOST_OPTIONS} options. Add or remove some."
            )
        options: dict[str, str] = {}
        right = []
        for key, item in zip(ascii_lowercase, node.children, strict=False):
            is_words = [child.type for child in item.children] == ["paragraph"]
            if not (found := is_words and _OPTION.fullmatch(self.prose.plain(item.children[0], "An option"))):
                raise LineError(
                    line_of(item), "Write an option as '- [ ] Words', or '- [x] Words' if it is right."
                )
            if found[2] in options.values():
                raise LineError(line_of(item), "Two options read the same. Change one.")
            options[key] = _short(found[2], "An option", line_of(item))
            right += [key] * (found[1] != " ")
        if len(right) != 1:
            raise LineError(
                line_of(node), f"{len(right)} options are marked as right. Mark exactly one with [x]."
            )
        return options, right[0]

    def _borrowed_prediction(
        self, number: int, words: Sequence[str], node: Node, line: int
    ) -> PredictionBlock:
        """The question of a lab experiment or a memoryless item. What the block holds replaces its explanation."""
        kind, name = (
            one_of(words[0], ("lab", "memoryless"), "source of predictions", line),
            " ".join(words[1:]),
        )
        if kind == "lab":
            lab = EXPERIMENTS[one_of(name, EXPERIMENTS, "experiment", line)]
            question, options, answer, why = lab.question, lab.options, lab.answer, lab.why
        else:
            item = ITEMS[one_of(name, ITEMS, "item", line)]
            values = {control.name: control.default for control in item.controls()}
            question, options, answer, why = item.question(values), OUTCOMES, item.outcome(values), item.why
        result = ViewReference(self._count("view", line), line, kind, name)
        after = self._blocks(node.children, inside=True)
        views = [block for block in after if isinstance(block, ViewReference)]
        if all(isinstance(block, ViewReference) for block in after):
            after = (*after, Markup("paragraph", children=(Markup("text", why),)))
        if not any((view.kind, view.name) == (kind, name) for view in views):
            after = (result, *after)
        return PredictionBlock(
            number, line, question, options, answer, result.with_setting("show", "set-up"), after
        )
