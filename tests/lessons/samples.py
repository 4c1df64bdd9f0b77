"""Lessons to try things on."""

HEAD = "---\nrelia-lesson: 1\ntitle: Trial\n---\n"  # so that the body starts on line 5
EVERY_VIEW = (
    "lab scaling",
    "lab hazard\nshow: set-up",
    "example B\nstep: 2, 3\ntimes: 10 20 50",
    "example F\nstep: 2",
    "explorer exponential\nmean: 500\nask: life\ncharts: hazard\nunit: days\nsample: yes",
    "explorer weibull\ncharts: hazard, pdf\npins: weibull~eta=1000~beta=0.6 | exponential~mean=900\nuntil: 1500",
    "explorer hazard\nformula: 0.001 * t",
    "explorer bathtub\ncharts: hazard\nsliders: none",
    "memoryless bearing\nshow: set-up",
    "memoryless fuse\nage: 100",
    "fit engine_fans\ndist: exponential\nshow: curves\ncharts: 1",
    "fit leukaemia_remission",
    "fit growth_test\nshow: duane",
    "fit device_a\nshow: stress\nuse: 4:25",
    "system bridge",
    "system plant\nshow: curves\nt: 300",
    "system\nfailed: a\na = 0.9\nb = {{ 4 / 5 }}\nsystem = parallel(a, b)",
)


def hostile(host):
    """Pieces of Markdown that would fetch from `host`, or run, if they were passed on. None may do either."""
    image = f"![x]({host}/a.png)"
    return [
        image,
        f"![x][far]\n\n[far]: {host}/b.png",
        f"<img src='{host}/c.png' onerror='window.hacked=1'>",
        "<script>window.hacked=1</script>",
        f"Words <svg onload='window.hacked=1'><image href='{host}/d.png'/></svg>",
        f"<style>body {{ background: url({host}/e.png) }}</style>",
        f"<!-- --><iframe src='{host}/f'></iframe><!-- -->",
        "[click](javascript:window.hacked=1) and <javascript:window.hacked=1>",
        "[click](JaVa&#x53;cript:window.hacked=1)",
        "[click](data:text/html,x)",
        f"[click]({host.removeprefix('http:')}/g)",
        f"[click](/\\{host.removeprefix('http://')}/g)",
        rf"$\href{{{host}}}{{x}}$",
        rf"$$\includegraphics{{{host}/h.png}}$$",
        rf"$\htmlStyle{{background:url({host}/i.png)}}{{x}}$",
        r"$\def\a{\a\a}\a$",
        rf"$a \$ {image} \$ b$",
        f"$a {image} b$",
        f"| a |\n|---|\n| $x \\| {image}$ `a\\\\| {image}` |",
        f"\\![x]({host}/j.png) &#33;[x]({host}/k.png) !<!-- -->[x]({host}/l.png)",
        f"!\\[x\\]({host}/m.png) &lt;img src={host}/n.png&gt; &#10;&#10;\\{image}",
        f"`` ` {image} `` `a`<!-- -->`{image}`",
        f"```text\n{image}\n```",
        f"- ~~~text\n  ```\n  {image}\n  ~~~",
        ":red[red] :material/home: :streamlit: :blue-badge[badge] :smile: :small[x]{style=color:red}",
        f"{host}/bare www.example.org someone@example.org",
        f"## Heading \\{image} `{image}`",
        f"::: reveal `{image}` !\\[x\\]({host}/o.png)\nText\n:::",
        f"::: predict\nIs `{image}` so?\n\n- [x] `{image}`\n- [ ] `<img src={host}/p.png>`\n\nSo.\n:::",
        f"```view explorer weibull\ncharts: hazard\ncaption: {image} <img src={host}/q.png>\n```",
        f'```view system\n"<img src={host}/r>" = 0.9\nsystem = "<img src={host}/r>"\n```',
        f"```view {image}\n```",
    ]
