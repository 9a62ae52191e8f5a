"""A zip, read so that no entry unpacks to more than it declares."""

import io
import zlib
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from bvbextract import limits
from bvbschemas import InputError

DAMAGE = (BadZipFile, zlib.error, EOFError, ValueError, OSError, NotImplementedError)


class Archive:
    def __init__(self, data: bytes, name: str, password: str | None = None) -> None:
        self.name, self.password = name, password
        # Counted before the directory is parsed. Folders and the entries of stored Word files count too.
        if data.count(b"PK\x01\x02") > 40 * limits.MOST_MEMBERS:
            limits.check_count(data.count(b"PK\x01\x02"), limits.MOST_MEMBERS, "members", name)
        try:
            self.file = ZipFile(io.BytesIO(data))
        except DAMAGE:
            raise self._damaged() from None
        self.entries = [entry for entry in self.file.infolist() if not entry.filename.endswith(("/", "\\"))]

    def read(self, entry: ZipInfo) -> bytes:
        if entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED):  # the others cannot be unpacked by parts
            cause = "it is encrypted or compressed in a way that is not read"
            raise InputError(self.name, cause, "Unpack it, and give the files")
        try:
            with self.file.open(entry, pwd=(self.password or "").encode()) as member:
                return member.read(entry.file_size + 1)
        except DAMAGE:
            raise self._damaged() from None
        except RuntimeError:
            cause = "the password is wrong" if self.password else "the zip is locked with a password"
            raise InputError(self.name, cause, "Give the password with --password") from None

    def _damaged(self) -> InputError:
        cause = "the zip or Office document is damaged or cut short (truncated)"
        return InputError(self.name, cause, "Download or copy it again")
