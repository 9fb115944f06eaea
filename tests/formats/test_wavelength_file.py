import openpyxl
import pytest

from unmixkit.core.errors import UnmixError
from unmixkit.formats.wavelength_file import read_wavelengths

CENTRES, WIDTHS = [410.5, 660.25, 655.0, 2200.0], [10.5, 9.0, 9.5, 12.0]
ENMAP = (
    '<?xml version="1.0"?>\n<level_X><specific><bandCharacterisation>'
    + "".join(
        f'<bandID number="{at}">\n<wavelengthCenterOfBand>{centre}</wavelengthCenterOfBand>\n'
        f"<FWHMOfBand>{width}</FWHMOfBand><GainOfBand>0.0001</GainOfBand></bandID>"
        for at, (centre, width) in enumerate(zip(CENTRES, WIDTHS), start=1)
    )
    + '</bandCharacterisation></specific><bandStatistics><bandID number="1"><waveLength>9</waveLength></bandID>'
    "</bandStatistics></level_X>"
)


@pytest.fixture
def read(tmp_path):
    def read(text, count=4):
        (tmp_path / "bands.txt").write_text(text, encoding="utf-8")
        return read_wavelengths(tmp_path / "bands.txt", count)

    return read


@pytest.mark.parametrize(
    "text",
    [
        "410.5\n660.25\n655\n2200\n",
        "0.4105 0.66025 0.655 2.2",
        "[410.5, 660.25, 655, 2200]",
        "{410.5, 660.25, 655,\n 2200}",
        "410.5 nm\n660.25 nm\n655 nm\n2200 nm\n",
        "Our camera\nWavelength (nm)\n410,5\n660,25\n655,0\n2200,0\n",
        "0,4105\n0,66025\n0,655\n2,2\n",
        "1,410.5\n2,660.25\n3,655\n4,2200\n",
        "# from the manual\n0 410.5\n1 660.25\n2 655\n3 2200\n",
    ],
)
def test_centres_alone(read, text):
    bands, bad = read(text)
    assert (bands.wavelengths.tolist(), bands.fwhm, bad.any()) == (CENTRES, None, False)


@pytest.mark.parametrize(
    "text",
    [
        "410.5 10.5\n660.25 9\n655 9.5\n2200 12\n",
        "1\t0.4105\t0.0105\n2\t0.66025\t0.009\n3\t0.655\t0.0095\n4\t2.2\t0.012\n",
        "FWHM;Band;Centre wavelength [nm]\n9;2;660,25\n10,5;1;410,5\n9,5;3;655\n12;4;2200\n",
        "wavelength_um,fwhm_nm\n0.4105,10.5\n0.66025,9\n0.655,9.5\n2.2,12\n",
        "wavelength,410.5,660.25,655,2200\nfwhm,10.5,9,9.5,12\n",
        "ENVI\nWAVELENGTH UNITS = Nanometer\nWavelength = {410.5, 660.25,\n655, 2200}\nfwhm = {10.5,9,9.5,12}\n",
        ENMAP,
    ],
)
def test_centres_and_widths(read, text):
    bands, _ = read(text)
    assert (bands.wavelengths.tolist(), bands.fwhm.tolist()) == (CENTRES, WIDTHS)


def test_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Spectral bands"], ["BAND #", "CW (nm)", "FWHM (nm)"], *zip(range(1, 5), CENTRES, WIDTHS)]:
        book.active.append(row)
    book.save(tmp_path / "bands.xlsx")
    bands, _ = read_wavelengths(tmp_path / "bands.xlsx", 4)
    assert (bands.wavelengths.tolist(), bands.fwhm.tolist()) == (CENTRES, WIDTHS)


def test_bad_bands_with_or_without_them_in_the_raster(read):
    header = "ENVI\nwavelength = {410.5, 660.25, 655, 2200}\nbbl = {1.0, 0.0, 1.0, 1.0}\n"
    assert read(header)[1].tolist() == [False, True, False, False]
    assert read(header, 3)[0].wavelengths.tolist() == [410.5, 655, 2200]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("400\n500\n600\n", "3 wavelengths, but the raster has 4 bands"),
        ("1\n2\n3\n4\n", "just band numbers"),
        ("410,5\n660,25\n655,1\n2200,1\n", "could be one wavelength, or a wavelength and a width"),
        ("400\n5OO\n600\n700\n", "“5OO” is no number"),
        ("ENVI\nbands = 4\n", "lists no wavelengths"),
        ("<level_X/>", "holds no wavelengths"),
        ("", "holds no wavelengths"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(UnmixError, match=message):
        read(text)
