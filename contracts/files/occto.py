"""The envelope of OCCTO's business-protocol XML. A list JPM000nn holds rows JPMR000nn."""

import re
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from contracts.files import cells
from contracts.files.errors import BadFile, BadValue
from contracts.files.slots import read_label
from contracts.files.sources import File
from contracts.terms.messages import Message, say

T = TypeVar("T")

_MESSAGE_CODE = re.compile(rb"<(?:\w+:)?JP00002>\s*(\d{4})\s*<")
_SHIFT_JIS = re.compile(rb"""<\?xml[^>]*encoding=["'](shift.?jis|sjis|windows-31j|cp932)""", re.IGNORECASE)


def message_code(file: File) -> str:
    """Such as 0250, or nothing if the file is no such message. List numbers differ in meaning between messages."""
    head = file.head.replace(b"\0", b"")
    match = _MESSAGE_CODE.search(head) if b"SBD-MSG" in head else None
    return match[1].decode() if match else ""


class Node:
    """An element, whose faults name its line and tag."""

    def __init__(self, file: str, element: Any) -> None:
        self.file, self._element = file, element

    @property
    def line(self) -> int:
        return int(self._element.sourceline)

    def rows(self, *lists: int) -> Iterator["Node"]:
        """The rows of a list, or of a list within each row of another."""
        path = "/".join(f"{{*}}JPM{number:05}/{{*}}JPMR{number:05}" for number in lists)
        return (Node(self.file, element) for element in self._element.iterfind(path))

    def raw(self, tag: str) -> str:
        child = next(self._element.iterchildren(f"{{*}}{tag}"), None)
        return "" if child is None else (child.text or "").strip()

    def read(self, tag: str, reader: Callable[[str], T]) -> T:
        if not (text := self.raw(tag)):
            raise self.refuse(tag, say("This value cannot be blank."))
        try:
            return reader(text)
        except BadValue as fault:
            raise self.refuse(tag, fault.cause) from None

    def slot(self) -> int:
        """Counted from 0."""
        label = read_label(self.read("JP06219", cells.plain))
        if not label or label.kind != "slot":
            raise self.refuse("JP06219", say("A slot is a number from 01 to 48."))
        return label.position

    def refuse(self, tag: str, cause: Message) -> BadFile:
        child = next(self._element.iterchildren(f"{{*}}{tag}"), self._element)
        return BadFile(self.file, cause, row=child.sourceline, column=tag, value=self.raw(tag))


def bodies(file: File) -> list[Node]:
    """Each JPTRM of the message. Nothing outside the file is fetched, and no entity is expanded."""
    from lxml import etree

    content = file.read()
    if _SHIFT_JIS.match(content):
        content = content.decode("cp932", "replace").partition("?>")[2].encode()
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_blank_text=True)
    try:
        root = etree.fromstring(content, parser)
    except etree.XMLSyntaxError as error:
        raise BadFile(file.name, say("The XML is malformed or cut off."), row=error.lineno) from None
    if root.getroottree().docinfo.doctype:
        raise BadFile(file.name, say("XML with a DOCTYPE or entities is not accepted."))
    return [Node(file.name, element) for element in root.iterfind("{*}JPMGRP/{*}JPTRM")]
