"""Other programs read what `migrate` and `replacements` write.

The arguments are `archive FILE` or `sssom FILE`.
"""

import subprocess
import sys
from pathlib import Path

from dwca.read import DwCAReader  # type: ignore[import-untyped]

DWC = "http://rs.tdwg.org/dwc/terms/"


def read_archive(path: str) -> None:
    with DwCAReader(path) as archive:
        first, second = archive.rows
        assert first.data[DWC + "organismID"] == "bird 7", first.data
        assert second.data[DWC + "originalNameUsage"] == "Picus major Linné", second.data
        assert DWC + "individualID" not in first.data
        assert first.data[DWC + "occurrenceDetails"] == "ringed"
        assert first.data[DWC + "taxonRank"] == "species"
        assert first.extensions[0].data[DWC + "measurementValue"] == "PATO:0000001"


def validate_sssom(path: str) -> None:
    def validation(file: str) -> subprocess.CompletedProcess[str]:
        command = [str(Path(sys.executable).with_name("sssom")), "validate", file]
        return subprocess.run(command, capture_output=True, text=True, check=False)

    accepted = validation(path)
    assert accepted.returncode == 0, accepted.stderr
    assert "not well-formed" not in accepted.stderr, accepted.stderr
    # The validator must be able to fail, so it is given a prefix that is not declared.
    Path("bad.sssom.tsv").write_text(Path(path).read_text().replace("\tIAO:", "\tNONE:"))
    assert validation("bad.sssom.tsv").returncode != 0


if __name__ == "__main__":
    {"archive": read_archive, "sssom": validate_sssom}[sys.argv[1]](sys.argv[2])
