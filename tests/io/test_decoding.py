import pytest

from fecgbench import SignalWarning
from fecgbench.io.decoding import read_settings_text

pytestmark = pytest.mark.filterwarnings("error::fecgbench.SignalWarning")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_settings_in_any_unicode_encoding(tmp_path, encoding):
    (path := tmp_path / "x.yaml").write_bytes("records: 2\r\npath: Записи\r\n".encode(encoding))
    assert read_settings_text(path) == "records: 2\npath: Записи\n"


def test_a_code_page_is_warned_of_where_it_can_change_a_setting(tmp_path):
    (path := tmp_path / "x.yaml").write_bytes("records: 2  # für heute\n".encode("cp1252"))
    assert read_settings_text(path) == "records: 2  # für heute\n"
    path.write_bytes("records: 2\npath: Записи\n".encode("cp1251"))
    with pytest.warns(SignalWarning, match="not UTF-8.*line 2"):
        read_settings_text(path)
