import pytest

from unmixkit.core.errors import UnmixError
from unmixkit.formats.staging import Staging


def test_files_appear_with_their_sidecars_and_stale_ones_go(tmp_path):
    (tmp_path / "map.tif.aux.xml").write_text("statistics of the earlier map")
    with Staging() as staging:
        staged = staging.path(tmp_path / "map.tif")
        staged.write_text("map")
        staged.with_suffix(".qml").write_text("style")
        assert not (tmp_path / "map.tif").exists()
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"map.tif": "map", "map.qml": "style"}


def test_a_file_that_cannot_be_replaced_undoes_the_others(tmp_path):
    (tmp_path / "a.tif").write_text("earlier")
    with pytest.raises(UnmixError, match="Cannot replace"), Staging() as staging:
        for name in ("a.tif", "b.tif"):
            staging.path(tmp_path / name).write_text("new")
        (tmp_path / "b.tif").mkdir()
    assert (tmp_path / "a.tif").read_text() == "earlier"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.tif", "b.tif"]


def test_two_outputs_cannot_share_a_file(tmp_path):
    with pytest.raises(UnmixError, match="Two outputs"), Staging() as staging:
        staging.path(tmp_path / "a.tif")
        staging.path(tmp_path / "." / "a.tif")
