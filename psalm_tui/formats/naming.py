"""Names that must differ from each other, such as those of the files in one folder."""


def claim_name(stem: str, taken: set[str], suffix: str = "", separator: str = "-") -> str:
    """A name that is not `taken`, in any case of letters, and now is. If need be it is numbered: stem-2.suffix."""
    name = stem + suffix
    copies = 1
    while name.casefold() in taken:
        copies += 1
        name = f"{stem}{separator}{copies}{suffix}"
    taken.add(name.casefold())
    return name
