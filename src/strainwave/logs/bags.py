"""The JointState messages of a ROS 1 or ROS 2 bag."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from strainwave.errors import InputError, require_extra
from strainwave.logs.axes import listed
from strainwave.logs.joint_states import Message
from strainwave.tables.table import quoted

FORMATS = (".bag", ".db3", ".mcap")
_JOINT_STATE = "sensor_msgs/msg/JointState"


def is_bag_folder(path: Path) -> bool:
    """Whether this is a ROS 2 bag, which counts as one recording however many files it holds."""
    return (path / "metadata.yaml").is_file()


class Bag:
    def __init__(self, reader: Any, ros1: bool, place: str) -> None:
        self._reader, self._ros1, self._place = reader, ros1, place
        self.topics = sorted({link.topic for link in reader.connections if link.msgtype == _JOINT_STATE})
        if not self.topics:
            others = listed(quoted(topic) for topic in sorted({link.topic for link in reader.connections})) or "none"
            cause = f"no topic holds sensor_msgs/JointState messages; it has {others}"
            raise InputError(place, cause, "Record /joint_states, or export the signals as CSV.", "topic")

    def messages(self, topic: str) -> Iterator[Message]:
        """On header stamps: the time of reception is another clock's, and says nothing of a simulation."""
        from rosbags.typesys import Stores, get_typestore

        # The standard definition, because a bag's own would be compiled into code.
        store = get_typestore(Stores.ROS1_NOETIC if self._ros1 else Stores.ROS2_HUMBLE)
        deserialize = store.deserialize_ros1 if self._ros1 else store.deserialize_cdr
        links = [link for link in self._reader.connections if link.topic == topic and link.msgtype == _JOINT_STATE]
        with _faults_as_errors(self._place):
            for _, _, raw in self._reader.messages(connections=links):
                state: Any = deserialize(raw, _JOINT_STATE)
                stamp_s = state.header.stamp.sec + state.header.stamp.nanosec * 1e-9
                yield Message(stamp_s, tuple(state.name), state.position, state.velocity, state.effort)


@contextmanager
def open_bag(path: Path, place: str) -> Iterator[Bag]:
    """`path` is a folder, or a file whose suffix is true to its format."""
    require_extra("ros", "rosbags", "Reading a ROS bag")
    from rosbags import rosbag1, rosbag2

    ros1 = path.suffix == ".bag" and not path.is_dir()
    with _faults_as_errors(place):
        reader = rosbag1.Reader(path) if ros1 else rosbag2.Reader(path)
        reader.open()
    try:
        yield Bag(reader, ros1, place)
    finally:
        reader.close()


@contextmanager
def _faults_as_errors(place: str) -> Iterator[None]:
    try:
        yield
    except Exception:  # a damaged bag fails in rosbags, struct, sqlite, yaml or a decompressor, each in its own way
        cure = "If the recorder was cut off, mend it with rosbag reindex, ros2 bag reindex or mcap recover."
        raise InputError(place, "the bag is damaged or unfinished", cure) from None
