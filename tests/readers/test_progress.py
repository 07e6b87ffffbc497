"""A long read reports how far it has come."""

from commutant.core.fields import parse_field
from commutant.readers import read_matrix
from commutant.readers.files import source


def test_a_long_file_reports_its_bytes(tmp_path, monkeypatch):
    reports = []
    monkeypatch.setattr(source, "report", lambda activity, done, total: reports.append((done, total)))
    path = tmp_path / "long"
    size = path.write_text(("1 " * 400 + "\n") * 400)
    read_matrix(str(path), parse_field(2))
    assert len(reports) > 1
    assert reports == sorted(reports)
    assert reports[-1] == (size, size)
