"""The vote as phones and a presenter reach it, through its routes and with no socket."""

import json
import random
from collections import Counter
from dataclasses import dataclass
from types import SimpleNamespace

import ifaddr
import pytest
from starlette.applications import Starlette

from relia_ui.serving.address import Address
from relia_ui.serving.role import Role
from relia_ui.vote import guessing, rooms, routes
from tests.event_loop import run_to_end

APP = Starlette(routes=routes.VOTE_ROUTES)
QUESTION = {"question": "Which lasts longer?", "options": ["The new one", "The used one", "Neither"]}
HOUR = 3600


def fetch(path, body=None, cookie="", address="192.0.2.1", kind="application/json"):
    """The status, headers and body of one request. A body is sent in small parts, with no stated length."""
    scope = {
        "type": "http",
        "method": "GET" if body is None else "POST",
        "path": path.partition("?")[0],
        "query_string": path.partition("?")[2].encode(),
        "headers": [(b"content-type", kind.encode()), (b"cookie", cookie.encode())],
        "client": (address, 50000),
        "server": ("127.0.0.1", 8501),
    }
    parts, sent = [(body or b"")[at : at + 200] for at in range(0, len(body or b"."), 200)], []

    async def receive():
        return {"type": "http.request", "body": parts.pop(0), "more_body": bool(parts)}

    async def send(message):
        sent.append(message)

    run_to_end(APP(scope, receive, send))
    return (
        sent[0]["status"],
        {k.decode(): v.decode() for k, v in sent[0]["headers"]},
        sent[1]["body"].decode(),
    )


def call(who, fields, **options):
    status, _, body = fetch(f"/relia/vote/{who}", json.dumps(fields).encode(), **options)
    return json.loads(body) | {"status": status}


def phone(name, address="192.0.2.1", **fields):
    return call("phone", fields, cookie=f"relia_voter={name:032x}", address=address)


@dataclass
class Lecture:
    opened: dict

    def do(self, action, **fields):
        return call("presenter", {"action": action, "secret": self.opened["secret"], "number": 1} | fields)

    def look(self, name, **fields):
        return phone(name, ticket=self.opened["ticket"], **fields)

    def vote(self, name, option, **fields):
        return self.look(name, **{"number": 1, "round": 1, "option": option} | fields)

    @property
    def wrong_code(self):
        return f"{(int(self.opened['code']) + 1) % 10**6:06}"


def open_room(**changes):
    return call("presenter", {"action": "open"} | QUESTION | changes)


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    clock = SimpleNamespace(now=0.0)
    monkeypatch.setattr(routes, "ROOMS", rooms.Rooms(lambda: clock.now))
    return clock


@pytest.fixture
def lecture(clock):
    return Lecture(open_room())


def test_each_browsers_last_choice_in_each_round_is_counted_once(lecture):
    chance, expected = random.Random(1), []
    for round_number in (1, 2):
        last = {}
        for _ in range(150):
            name, option = chance.randrange(60), chance.randrange(3)
            last[name] = option
            assert lecture.vote(name, option, round=round_number)["mine"][-1] == option
        expected.append([Counter(last.values())[option] for option in range(3)])
        assert lecture.do("look")["votes"] == len(last)
        assert lecture.do("show")["counts"] == expected
        assert lecture.do("again")["status"] == (200 if round_number == 1 else 409)


def test_nobody_sees_the_counts_before_the_bars_or_the_answer_before_the_reveal(lecture):
    lecture.vote(1, 2)
    for action, counts in (("look", []), ("close", []), ("show", [[0, 0, 1]]), ("again", [])):
        for seen in (lecture.do(action), lecture.look(2)):
            assert (seen["counts"], seen["right"]) == (counts, None)
            assert lecture.opened["secret"] not in repr(seen) and f"{1:032x}" not in repr(seen)
    lecture.do("reveal", right=0)
    seen = lecture.look(1)
    assert (seen["right"], seen["mine"], seen["counts"]) == (0, [2], [[0, 0, 1]])
    assert lecture.do("reopen")["status"] == lecture.do("again")["status"] == 409


@pytest.mark.parametrize("action", ["look", "ask", "close", "show", "again", "reveal", "end", "address"])
def test_only_the_presenter_steers(lecture, action):
    before = lecture.look(1)
    for secret in ("", "é", lecture.opened["ticket"], lecture.opened["code"]):
        assert lecture.do(action, secret=secret, right=0, **QUESTION)["status"] == 410
    Lecture(open_room()).do(action, ticket=lecture.opened["ticket"], right=0, **QUESTION)
    assert lecture.look(1, action=action, right=0) == before


def test_a_late_vote_does_not_land_on_the_next_round_or_question(lecture):
    lecture.do("close")
    assert "closed before" in lecture.vote(1, 0)["refusal"]
    lecture.do("reopen")
    assert lecture.vote(1, 0)["mine"] == [0]
    lecture.do("again")
    assert lecture.vote(1, 1)["status"] == 409
    asked = lecture.do("ask", question="And now?", options=["Yes", "No"])
    assert (asked["code"], asked["joined"], asked["votes"]) == (lecture.opened["code"], 1, 0)
    assert lecture.vote(1, 0)["status"] == lecture.do("reveal", right=0)["status"] == 409
    assert (lecture.look(1)["question"], lecture.look(1)["mine"]) == ("And now?", [None])


@pytest.mark.parametrize("option", [-1, 3, True, 1.0, "1", None, [0]])
def test_only_an_option_can_be_chosen(lecture, option):
    assert lecture.vote(1, option)["status"] == lecture.do("reveal", right=option)["status"] == 400
    assert (lecture.do("look")["votes"], lecture.do("look")["stage"]) == (0, "open")


@pytest.mark.parametrize("who", ["phone", "presenter"])
def test_a_damaged_or_long_request_is_refused(who):
    path, cookie = f"/relia/vote/{who}", f"relia_voter={1:032x}"
    for body in (b"", b"\xff", b"[]", b"{}", b'{"action": 1, "code": 1}', b"[" * 450):
        assert fetch(path, body, cookie)[0] == 400
    assert fetch(path, b" " * (501 if who == "phone" else 64_001), cookie)[0] == 413
    assert (
        fetch(path, json.dumps({"action": "open"} | QUESTION).encode(), cookie, kind="text/plain")[0] == 400
    )


def test_a_question_is_bounded_and_comes_back_as_it_was_written():
    for change in (
        {"question": "x" * 2001},
        {"options": ["a"]},
        {"options": ["a"] * 27},
        {"options": [1, 2]},
    ):
        assert open_room(**change)["status"] == 400
    assert open_room(question="<b>β</b> \ud83d")["question"] == "<b>β</b> \ud83d"


def test_a_full_room_and_a_full_server_say_so(lecture, clock):
    routes.ROOMS.with_ticket(lecture.opened["ticket"]).voters.update(f"{name:032x}" for name in range(1000))
    assert "This vote is full" in lecture.look(1000)["refusal"]
    assert lecture.vote(999, 0)["status"] == 200
    assert len({open_room()["code"] for _ in range(99)} | {lecture.opened["code"]}) == 100
    assert "This server is full" in open_room()["refusal"]
    clock.now = 16 * 60
    assert (open_room()["status"], len(routes.ROOMS)) == (200, 2)


def test_a_room_lasts_while_its_presenter_attends_but_not_for_ever(lecture, clock):
    left = Lecture(open_room())
    assert lecture.look(1)["status"] == left.look(1)["status"] == 200
    for hour in range(2, 13, 2):
        clock.now = hour * HOUR
        assert left.look(1)["status"] == (200 if hour < 3 else 410)
        assert lecture.do("look")["status"] == 200
    clock.now += 1
    assert (lecture.do("look")["status"], len(routes.ROOMS)) == (410, 0)


def test_a_code_is_read_however_it_is_spaced(lecture):
    code = lecture.opened["code"]
    for typed in (code, f" {code[:3]}\u00a0{code[3:]} ", f"{code[:3]}-{code[3:]}"):
        assert phone(1, code=typed)["ticket"] == lecture.opened["ticket"]


def test_a_hall_behind_one_address_can_mistype_while_one_browser_is_stopped(lecture, clock):
    assert [phone(0, code=lecture.wrong_code)["status"] for _ in range(400)] == [404] * 10 + [429] * 390
    assert phone(0, code=lecture.opened["code"])["status"] == 429
    for name in range(1, 251):
        assert phone(name, code=lecture.wrong_code)["status"] == 404
        assert phone(name, code=lecture.opened["code"])["status"] == 200
    clock.now = 10
    assert phone(0, code=lecture.opened["code"])["status"] == 200


@pytest.mark.parametrize(("addresses", "allowed"), [(1, 300), (250, 1000)])
def test_guessing_is_rationed_and_never_shuts_out_the_qr_code(lecture, addresses, allowed):
    tries = [phone(n, f"192.0.2.{1 + n % addresses}", code=lecture.wrong_code) for n in range(allowed + 5)]
    assert Counter(each["status"] for each in tries) == {404: allowed, 429: 5}
    assert lecture.vote(5000, 0)["status"] == 200


def test_a_worker_gives_phones_the_address_of_its_proxy(lecture, monkeypatch):
    adapter = ifaddr.Adapter("wlan0", "wlan0", [ifaddr.IP("192.168.1.20", 24, "wlan0")])
    monkeypatch.setattr(ifaddr, "get_adapters", lambda: [adapter])
    monkeypatch.setenv(*Role("w1", Address("0.0.0.0", 8080)).as_environment().popitem())
    asked = {
        "action": "address",
        "secret": lecture.opened["secret"],
        "page": "http://127.0.0.1:8080/re101/vote",
    }
    reply = call("presenter", asked | {"typed": ""}, address="127.0.0.1")
    assert (reply["url"], reply["problem"]) == ("http://192.168.1.20:8080/re101/vote", "")


def test_the_ration_forgets_its_oldest_keys(monkeypatch):
    monkeypatch.setattr(guessing, "MOST_REMEMBERED", 2)
    tries = guessing.Allowance(burst=1, interval=60)
    for key in "abc":
        tries.spend(key, now=0)
    assert [tries.has_room(key, now=0) for key in "abc"] == [True, False, False]


@pytest.mark.parametrize("folder", ["", "/courses/relia"])
def test_the_page_is_light_and_gives_a_browser_one_name(lecture, folder):
    status, headers, page = fetch(f"{folder}/vote")
    assert status == 200 and len(page) < 20_000
    assert "default-src 'none'" in headers["content-security-policy"]
    cookie, _, terms = headers["set-cookie"].partition(";")
    assert "HttpOnly" in terms and "Path" not in terms
    assert fetch(f"{folder}/vote", cookie=cookie)[1]["set-cookie"].startswith(cookie)
    assert fetch(f"{folder}/vote/?room=1")[1]["location"] == "../vote?room=1"
    assert fetch(f"{folder}/devote")[0] == 404
    assert "Allow cookies" in call("phone", {"ticket": lecture.opened["ticket"]})["refusal"]
