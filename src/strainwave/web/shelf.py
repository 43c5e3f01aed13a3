"""What was read from uploads, kept in memory so that an edit need not send the file again."""

import secrets
import threading
from collections import OrderedDict
from typing import Generic, TypeVar

from strainwave.web.replies import RefusalError

T = TypeVar("T")


class Shelf(Generic[T]):
    """The few most recently used values, each under a random token. `key` is where a request gives that token."""

    def __init__(self, key: str, capacity: int) -> None:
        self._key, self._capacity = key, capacity
        self._kept: OrderedDict[str, tuple[object, T]] = OrderedDict()
        self._lock = threading.Lock()

    def put(self, value: T, read_with: object = None) -> str:
        token = secrets.token_urlsafe(16)
        with self._lock:
            self._kept[token] = read_with, value
            while len(self._kept) > self._capacity:
                self._kept.popitem(last=False)
        return token

    def get(self, token: str, read_with: object = None) -> T:
        """A file that was read with other settings is as good as gone: it could give another duty now."""
        with self._lock:
            if token in self._kept and self._kept[token][0] == read_with:
                self._kept.move_to_end(token)
                return self._kept[token][1]
        cause = f"the {self._key} has not been uploaded with these settings, or is no longer kept"
        raise RefusalError(409, cause, f"Send the file to /api/uploads/{self._key}, and give its token.", self._key)
