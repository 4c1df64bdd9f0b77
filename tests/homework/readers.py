"""Readers of the two formats that share no code with the writers, and mark as Moodle and Canvas do."""

import base64
import io
import zipfile
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from html.parser import HTMLParser
from urllib.parse import unquote
from xml.etree import ElementTree

SECRET = "3f9c1a7be2d84605b7a1c9e04d6f2853"


class Shown(HTMLParser):
    """What a browser makes of some HTML: its words, the names of its tags, and its images."""

    def __init__(self, markup):
        super().__init__()
        self.text, self.tags, self.images = "", set(), []
        self.feed(markup)
        self.close()

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        if tag == "img":
            self.images.append(dict(attrs))

    def handle_data(self, data):
        self.text += data.replace("\u2060", "")


@dataclass
class MoodleQuestion:
    node: ElementTree.Element

    @property
    def shown(self):
        return Shown(self.node.findtext("questiontext/text"))

    @property
    def files(self):
        files = self.node.findall("questiontext/file")
        return {f"@@PLUGINFILE@@{f.get('path')}{f.get('name')}": base64.b64decode(f.text) for f in files}

    def grade(self, typed):
        """The first answer within its absolute tolerance decides. Moodle allows for floating-point error."""
        for answer in self.node.findall("answer"):
            value, tolerance = answer.findtext("text"), float(answer.findtext("tolerance"))
            if value == "*" or abs(float(typed) - float(value)) <= tolerance + 1e-14 * abs(float(value)):
                return answer.get("fraction") == "100", Shown(answer.findtext("feedback/text")).text
        raise AssertionError("No answer matched, not even *.")


def read_moodle(content):
    categories = {}
    for node in ElementTree.fromstring(content):
        if node.get("type") == "category":
            questions = categories.setdefault(node.findtext("category/text"), [])
        else:
            assert node.get("type") == "numerical"
            questions.append(MoodleQuestion(node))
    return categories


@dataclass
class CanvasQuestion:
    node: ElementTree.Element

    @property
    def shown(self):
        return Shown(self.node.findtext("{*}presentation/{*}material/{*}mattext"))

    def comment(self, name):
        return Shown(self.node.findtext(f"{{*}}itemfeedback[@ident='{name}']//{{*}}mattext")).text

    def grade(self, typed):
        """The box keeps four decimal places, and every range in the file is right, whatever its score."""
        kept = Decimal(typed).scaleb(4).to_integral_value(ROUND_HALF_UP).scaleb(-4)
        ranges = [
            (Decimal(low), Decimal(condition.findtext(".//{*}varlte")))
            for condition in self.node.findall(".//{*}respcondition")
            if (low := condition.findtext(".//{*}vargte"))
        ]
        return any(low <= kept <= high for low, high in ranges)


class CanvasPackage:
    def __init__(self, content):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            self.files = {name: archive.read(name) for name in archive.namelist()}
        self.manifest = ElementTree.fromstring(self.files["imsmanifest.xml"])
        path = self.manifest.find(".//{*}resource[@type='imsqti_xmlv1p2']/{*}file").get("href")
        self.quiz = ElementTree.fromstring(self.files[path])
        self.sections = self.quiz.findall("{*}assessment/{*}section/{*}section")
        self.groups = [[CanvasQuestion(item) for item in each.findall("{*}item")] for each in self.sections]

    def image(self, address):
        return self.files[unquote(address).removeprefix("$IMS-CC-FILEBASE$/")]
