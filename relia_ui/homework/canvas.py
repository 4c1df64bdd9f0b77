"""A QTI 1.2 package, laid out as Canvas exports one: a quiz with a question group for each kind of problem."""

import io
import zipfile
from collections.abc import Iterable, Mapping
from decimal import Decimal
from xml.etree.ElementTree import Element

from relia_core.teaching.practice import Problem
from relia_ui.homework.answers import plain
from relia_ui.homework.assignment import Assignment
from relia_ui.homework.canvas_entry import accepted_ranges, entry, instruction, power_of_ten
from relia_ui.homework.markup import as_name, as_text, document, element, paragraphs
from relia_ui.homework.question import FigureFiles, how_to_enter, mistakes_html, question_html, solution_html

_QTI = "http://www.imsglobal.org/xsd/ims_qtiasiv1p2"
_PACKAGE = "http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1"
_CANVAS = "http://canvas.instructure.com/xsd/cccv1p0"
_SETTINGS = "associatedcontent/imscc_xmlv1p1/learning-application-resource"
_RESPONSE = "response1"
_LONGEST_NAME = 200  # Canvas keeps 255 characters


def canvas_package(assignment: Assignment, variants: int) -> bytes:
    """Canvas updates a quiz whose identifier it has already imported, so each set has its own."""
    quiz = f"relia_{assignment.label}"
    folder = f"{quiz}_figures"
    figures = FigureFiles(f"%24IMS-CC-FILEBASE%24/{folder}")
    groups = [
        _group(f"{quiz}_{place}", kind.title, assignment.variants(name, "quiz", variants), figures)
        for place, (name, kind) in enumerate(assignment.kinds.items(), 1)
    ]
    title = as_name(assignment.title)
    root = element("section", *groups, ident="root_section")
    assessment = element("assessment", _fields(cc_maxattempts="1"), root, ident=quiz, title=title)
    images = {f"{folder}/{name}": content for name, content in figures.files.items()}
    questions, settings = f"{quiz}/{quiz}.xml", f"{quiz}/assessment_meta.xml"
    return _zipped(
        {
            "imsmanifest.xml": document(_manifest(quiz, questions, settings, images)),
            questions: document(element("questestinterop", assessment, xmlns=_QTI)),
            settings: document(_settings(quiz, title, len(groups))),
            **images,
        }
    )


def _group(ident: str, title: str, problems: list[Problem], figures: FigureFiles) -> Element:
    title, power = as_name(title)[:_LONGEST_NAME], power_of_ten(problems)
    worth = element("selection_extension", element("points_per_item", "1"))
    pick_one = element("selection_ordering", element("selection", element("selection_number", "1"), worth))
    items = (
        _item(f"{ident}_{variant}", f"{title}, variant {variant}", problem, power, figures)
        for variant, problem in enumerate(problems, 1)
    )
    return element("section", pick_one, *items, ident=ident, title=title)


def _item(ident: str, title: str, problem: Problem, power: int, figures: FigureFiles) -> Element:
    """Canvas imports every number that a condition names as a right answer, whatever score it is given.

    So the mistakes have no conditions. They are listed in the comment on a wrong answer.
    """
    text = question_html(problem, figures.keep) + paragraphs(how_to_enter(problem))
    if power:
        text += f"<p><strong>{as_text(instruction(power))}</strong></p>"
    box = element("render_fib", element("response_label", ident="answer1"), fibtype="Decimal")
    response = element("response_str", box, ident=_RESPONSE, rcardinality="Single")
    score = element("decvar", maxvalue="100", minvalue="0", varname="SCORE", vartype="Decimal")
    conditions = [_comment("general_fb"), *(_right(*ends) for ends in accepted_ranges(problem, power))]
    comments = {"general_fb": solution_html(problem)}
    if power:
        comments["general_fb"] += paragraphs(f"In Canvas, that is entered as {entry(problem, power)}.")
    if mistakes := mistakes_html(problem):
        conditions.append(_comment("general_incorrect_fb"))
        comments["general_incorrect_fb"] = (
            paragraphs("See whether you made one of these mistakes.") + mistakes
        )
    return element(
        "item",
        element("itemmetadata", _fields(question_type="numerical_question", points_possible="1")),
        element("presentation", _material(text), response),
        element("resprocessing", element("outcomes", score), *conditions),
        *(element("itemfeedback", element("flow_mat", _material(m)), ident=n) for n, m in comments.items()),
        ident=ident,
        title=title,
    )


def _right(low: Decimal, high: Decimal) -> Element:
    def test(tag: str, value: Decimal) -> Element:
        return element(tag, plain(value), respident=_RESPONSE)

    tests = [test("vargte", low), test("varlte", high)]
    if low == high:  # Canvas's form for an exact answer, which it does not show as "between 31 and 31"
        tests = [element("or", test("varequal", low), element("and", *tests))]
    full_marks = element("setvar", "100", action="Set", varname="SCORE")
    return element("respcondition", element("conditionvar", *tests), full_marks, continue_="No")


def _comment(name: str) -> Element:
    show = element("displayfeedback", feedbacktype="Response", linkrefid=name)
    return element("respcondition", element("conditionvar", element("other")), show, continue_="Yes")


def _material(markup: str) -> Element:
    return element("material", element("mattext", f"<div>{markup}</div>", texttype="text/html"))


def _fields(**entries: str) -> Element:
    fields = (
        element("qtimetadatafield", element("fieldlabel", label), element("fieldentry", value))
        for label, value in entries.items()
    )
    return element("qtimetadata", *fields)


def _settings(quiz: str, title: str, points: int) -> Element:
    """A graded quiz, which stays unpublished until the instructor has given it dates."""
    settings = {
        "title": title,
        "description": "",
        "shuffle_answers": "false",
        "scoring_policy": "keep_highest",
        "quiz_type": "assignment",
        "points_possible": str(points),
        "show_correct_answers": "true",
        "allowed_attempts": "1",
        "available": "false",
    }
    return element(
        "quiz", *(element(*setting) for setting in settings.items()), identifier=quiz, xmlns=_CANVAS
    )


def _manifest(quiz: str, questions: str, settings: str, images: Iterable[str]) -> Element:
    def resource(identifier: str, kind: str, path: str) -> Element:
        return element("resource", element("file", href=path), identifier=identifier, type=kind, href=path)

    needs = element("dependency", identifierref=f"{quiz}_settings")
    resources = element(
        "resources",
        element("resource", element("file", href=questions), needs, identifier=quiz, type="imsqti_xmlv1p2"),
        resource(f"{quiz}_settings", _SETTINGS, settings),
        *(resource(f"{quiz}_figure_{place}", "webcontent", path) for place, path in enumerate(images, 1)),
    )
    about = element("metadata", element("schema", "IMS Content"), element("schemaversion", "1.1.3"))
    parts = about, element("organizations"), resources
    return element("manifest", *parts, identifier=f"{quiz}_manifest", xmlns=_PACKAGE)


def _zipped(files: Mapping[str, bytes]) -> bytes:
    """A bare `ZipInfo` has a fixed date, so the same set always gives the same bytes."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100644 << 16  # a plain file that anyone may read
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()
