"""The files of a 7z archive. Even its list of files is compressed, so it is opened in a process of its own."""

import io

from measurements.readers.reading import Refused


def entries_of(data: bytes, most_bytes: int, most_files: int) -> list[tuple[str, bytes]]:
    import py7zr
    from py7zr.io import BytesIOFactory

    files = BytesIOFactory(most_bytes)
    try:
        with py7zr.SevenZipFile(io.BytesIO(data), max_extract_size=most_bytes) as archive:
            if len(archive.files) > most_files:
                raise Refused(f"The archive holds more than {most_files:,} files. Send them in several archives.")
            if sum(entry.uncompressed for entry in archive.files) > most_bytes:
                raise Refused(
                    f"The file unpacks to more than {most_bytes:,} bytes, the limit for its size. "
                    "Unpack it, and send the data in parts."
                )
            archive.extractall(factory=files)
    except py7zr.PasswordRequired:
        raise Refused("The archive is encrypted. Pack the files again with no password.") from None
    except py7zr.UnsupportedCompressionMethodError:
        raise Refused("The 7z archive uses a rare method. Pack the files again as zip.") from None
    for file in files.products.values():
        file.seek(0)
    return [(name, file.read()) for name, file in files.products.items()]
