"""The files written here are synthetic: a generated year in each format."""

import json
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
import pytest

from heatcost.io.weather.files import read_weather
from heatcost.io.weather.sun import sun_path
from heatcost.messages import InputError
from heatcost.systems.weather.climate import read_climate
from heatcost.systems.weather.generating import year_like
from helpers import shared_file
from weather_comparison import CLIMATE_FILE, total_on_plane

LOCATION = "LOCATION,Zürich synthetic,-,CHE,synthetic,0,47.38,8.57,1.0,413"
TMY2_HEADER = " 0     Zürich synthetic      1  N 47 23 E   8 34   413"
EPW_AIR, EPW_HUMIDITY, EPW_LONG_WAVE, EPW_GLOBAL, EPW_DIFFUSE = 6, 8, 12, 13, 15
EPW_WIND = 21
JULY_NOON = 190 * 24 + 12


@cache
def source(offset_h=0.0):
    """A year whose irradiance holds `offset_h` after each hour's middle."""
    climate = replace(read_climate(CLIMATE_FILE, "zurich"), utc_offset_h=1 - offset_h)
    return replace(year_like(climate, 1), utc_offset_h=1, irradiance_offset_h=offset_h)


def hours(year, calendar=2021, count=8760, utc=False):
    """Each hour's start, air, humidity, global, diffuse, wind and long-wave radiation."""
    columns = [
        *(year.air_c, 100 * year.relative_humidity, year.global_horizontal_w_m2),
        *(year.diffuse_horizontal_w_m2, year.wind_m_s, 5.670374e-8 * (year.sky_c + 273.15) ** 4),
    ]
    times = pd.date_range(f"{calendar}-01-01", periods=count, freq="h")
    return zip(times, *(np.resize(np.roll(c, -utc), count).tolist() for c in columns), strict=True)


def epw(year=None, location=LOCATION, comment="synthetic", first_hour=1, **calendar):
    """With 32 columns, as Meteonorm writes them."""
    header = [location, "DESIGN CONDITIONS,0", "TYPICAL/EXTREME PERIODS,0", "GROUND TEMPERATURES,0"]
    header += ["HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0", "COMMENTS 1,", f"COMMENTS 2,{comment}"]
    return [*header, "DATA PERIODS,1,1,Data,Sunday,1/1,12/31"] + [
        f"{t.year},{t.month},{t.day},{t.hour + first_hour},60,*,{air:.1f},99.9,{rh:.0f},96600,0,0,"
        f"{ir:.1f},{g:.0f},9999,{d:.0f},0,0,0,0,180,{wind:.1f},99,99,9999,99999,9,9,999,0.999,0,88"
        for t, air, rh, g, d, wind, ir in hours(year or source(), **calendar)
    ]


def tmy2(header=TMY2_HEADER):
    return [header] + [
        f" {t:%y%m%d}{t.hour + 1:02}00000000{g:04.0f}?49999?4{d:04.0f}?4{'0000I4' * 4}99E799E7"
        f"{air * 10:04.0f}E79999E7{rh:03.0f}E70966E7180E7{wind * 10:03.0f}E7"
        "9999?099999?09999999999004E7061E7000E701E7"
        for t, air, rh, g, d, wind, _ in hours(source())
    ]


def pvgis(year, offset_line=None, minute=0):
    header = ["Latitude (decimal degrees): 47.380", "Longitude (decimal degrees): 8.570"]
    header += ["Elevation (m): 413.0", *filter(None, [offset_line]), "month,year"]
    header += [f"{month},2021" for month in range(1, 13)]
    rows = [
        f"{t:%Y%m%d:%H}{minute:02},{air:.2f},{rh:.2f},{g:.1f},-0.0,{d:.1f},{ir:.1f},{wind:.2f},9,9"
        for t, air, rh, g, d, wind, ir in hours(year, utc=True)
    ]
    columns = "time(UTC),T2m,RH,G(h),Gb(n),Gd(h),IR(h),WS10m,WD10m,SP"
    return [*header, columns, *rows, "", "T2m: synthetic", "RH: synthetic"]


def pvgis_json(year, minute=0, indent=None, **location):
    rows = [
        {"time(UTC)": f"{t:%Y%m%d:%H}{minute:02}", "T2m": air, "RH": rh, "G(h)": g, "Gd(h)": d}
        | {"IR(h)": ir, "WS10m": wind}
        for t, air, rh, g, d, wind, ir in hours(year, utc=True)
    ]
    content = {
        "inputs": {"location": {"latitude": 47.38, "longitude": 8.57, **location}},
        "outputs": {"months_selected": [], "tmy_hourly": rows},
        "meta": {"inputs": {}},
    }
    return json.dumps(content, indent=indent).splitlines()


def dwd_2015():
    """PROJ puts 47.38° N, 8.57° E at these metres of EPSG:3034."""
    header = ["Koordinatensystem : Lambert konform konisch", "Rechtswert        : 3895547 Meter"]
    header += ["Hochwert          : 2304596 Meter", "Art des TRY       : synthetic", ""]
    header += ["     RW      HW MM DD HH     t    p  WR   WG N    x  RF    B    D   A    E IL"]
    return [*header, "*** "] + [
        f"3895547 2304596 {t.month:2} {t.day:2} {t.hour + 1:2} {air:5.1f}  966 999 {wind:4.1f} 9  "
        f"3.0 {rh:3.0f} {round(g) - round(d):4} {d:4.0f} {ir:3.0f} -300  2"
        for t, air, rh, g, d, wind, ir in hours(source())
    ]


def dwd_2010(year):
    header = ["TRY00   synthetic", "Station: Zürich synthetic      WMO-Nummer: 0"]
    header += ["Lage: 47°23'N <- B.   8°34'O <- L.   413 Meter über NN", ""]
    header += ["RG IS MM DD HH N WR WG t p x RF W B D IK A E IL", "***"]
    return header + [
        f" 0 1 {t.month} {t.day} {t.hour + 1} 9 999 {wind:.1f} {air:.1f} 966.0 3.0 {rh:.0f} -1 "
        f"{round(g) - round(d)} {d:.0f} 9 {ir:.0f} -300 9"
        for t, air, rh, g, d, wind, ir in hours(year)
    ]


def changed(lines, field, at_hours, value):
    for hour in at_hours:
        cells = lines[8 + hour].split(",")
        cells[field] = value
        lines[8 + hour] = ",".join(cells)
    return lines


@pytest.fixture
def load(tmp_path):
    def load(lines, encoding="utf-8", line_end="\n"):
        path = tmp_path / "synthetic.txt"
        path.write_bytes((line_end.join(lines) + line_end).encode(encoding))
        return read_weather(path)

    return load


def assert_same(year, expected):
    for name, rounding in {
        "latitude_deg": 0.01,
        "longitude_deg": 0.01,
        "utc_offset_h": 0,
        "air_c": 0.051,
        "relative_humidity": 0.0051,
        "wind_m_s": 0.051,
        "global_horizontal_w_m2": 0.51,
        "diffuse_horizontal_w_m2": 0.51,
        "sky_c": 0.3,
    }.items():
        assert np.abs(getattr(year, name) - getattr(expected, name)).max() <= rounding, name
    east, expected_east = (total_on_plane(each, 90, 90).sum() for each in (year, expected))
    assert east == pytest.approx(expected_east, rel=0.01)
    assert not year.generated


# The means and sums are those of the files' columns, by pvlib's readers or by pandas. DWD names
# Aachen's file by its position, TRY2015_507931060546.
@pytest.mark.parametrize(
    ("name", "site", "mean_c", "global_kwh_m2", "notices"),
    [
        ("zurich_tmyx.epw", (47.4278, 8.5178), 10.28, 1289, ["April", "0.6 h behind the sun"]),
        ("bilbao_tmyx.epw", (43.298, -2.9058), 14.94, 1436, []),
        ("essen_bbsr.epw", (51.4, 6.96), 11.22, 1057, ["0.5 h ahead of the sun"]),
        ("aachen_dwd_try2015.dat", (50.7931, 6.0546), 10.45, 1066, []),
        ("piedmont_pvgis.json", (45, 8), 13.56, 1436, ["no time zone", "moved to UTC+1"]),
        (
            *("sicily_pvgis.epw", (37.116, 14.561), 18.01, 1785),
            ["moved to UTC+1", "is estimated", "wind speed is taken as 0 in 2 hours"],
        ),
    ],
)
def test_the_real_files(name, site, mean_c, global_kwh_m2, notices):
    year = read_weather(shared_file(f"weather/{name}"))
    assert (year.latitude_deg, year.longitude_deg) == pytest.approx(site, abs=5e-5)
    assert year.utc_offset_h == 1
    assert year.air_c.mean() == pytest.approx(mean_c, abs=0.005)
    assert year.global_horizontal_w_m2.sum() / 1000 == pytest.approx(global_kwh_m2, abs=0.5)
    assert all(part in notice for part, notice in zip(notices, year.notices, strict=True))
    assert year.wind_m_s.min() >= 0
    # With the sun in its right place, next to no light falls while it is down.
    sun = sun_path(*site, year.utc_offset_h - year.irradiance_offset_h)
    at_night_w_m2 = year.global_horizontal_w_m2[sun.extraterrestrial_horizontal_w_m2 == 0]
    assert at_night_w_m2.sum() < 0.001 * year.global_horizontal_w_m2.sum()


def test_essens_morning_and_afternoon_are_equally_sunny():
    """Without the correction, the east façade gets a third more than the west one."""
    year = read_weather(shared_file("weather/essen_bbsr.epw"))
    east, west = (total_on_plane(year, 90, azimuth).sum() for azimuth in (90, 270))
    assert east == pytest.approx(west, rel=0.03)


def test_nrels_own_tmy2_matches_pvlibs_reader():
    path = Path(pvlib.__file__).parent / "data" / "12839.tm2"
    if not path.exists():
        pytest.skip("this pvlib ships no TMY2 sample")
    year, (expected, site) = read_weather(path), pvlib.iotools.read_tmy2(path)
    assert (year.latitude_deg, year.longitude_deg, year.utc_offset_h) == pytest.approx(
        (site["latitude"], site["longitude"], site["TZ"])
    )
    assert np.array_equal(year.air_c, expected["DryBulb"] / 10)
    assert np.array_equal(year.relative_humidity, expected["RHum"] / 100)
    assert np.array_equal(year.wind_m_s, expected["Wspd"] / 10)
    assert np.array_equal(year.global_horizontal_w_m2, expected["GHI"])
    assert np.array_equal(year.diffuse_horizontal_w_m2, expected[["GHI", "DHI"]].min(axis=1))


@pytest.mark.parametrize(
    ("encoding", "line_end"),
    [("latin-1", "\r\n"), ("utf-8-sig", "\r"), ("utf-16", "\n"), ("utf-8", "\r\r\n")],
)
def test_epw_in_any_encoding(load, encoding, line_end):
    year = load(epw(), encoding, line_end)
    assert_same(year, source())
    assert year.name == "Zürich synthetic (synthetic.txt)"
    assert not year.notices


@pytest.mark.parametrize("name", ["Zürich, Kloten, synthetic", '"Zürich, Kloten, synthetic"'])
def test_epw_with_commas_in_its_name_and_hours_from_zero(load, name):
    year = load(epw(location=LOCATION.replace("Zürich synthetic", name) + ",,", first_hour=0))
    assert_same(year, source())
    assert year.name == "Zürich, Kloten, synthetic (synthetic.txt)"


def test_a_slightly_negative_wind_speed_is_a_calm(load):
    year = load(changed(epw(), EPW_WIND, [5, 9], "-0.3"))
    assert year.wind_m_s[[5, 9]].tolist() == [0, 0]
    assert year.notices == ["synthetic.txt: a negative wind speed is taken as 0 in 2 hours"]


@pytest.mark.parametrize(
    ("offset_h", "finding"), [(0.5, "0.5 h ahead of"), (-0.2, "0.2 h behind"), (-1, "1.0 h behind")]
)
def test_a_wrong_clock_is_corrected(load, offset_h, finding):
    year = load(epw(source(offset_h)))
    assert_same(year, source(offset_h))
    assert year.irradiance_offset_h == pytest.approx(offset_h, abs=0.05)
    (notice,) = year.notices
    assert f"{finding} the sun" in notice
    assert "is corrected" in notice


def test_a_month_that_is_an_hour_off_is_moved(load):
    right, april = source(), slice(90 * 24, 120 * 24)
    early = {}
    for name in ("global_horizontal_w_m2", "diffuse_horizontal_w_m2"):
        early[name] = getattr(right, name).copy()
        early[name][april] = np.roll(early[name][april], -1)
    year = load(epw(replace(right, **early)))
    assert_same(year, right)
    assert year.notices == [
        "synthetic.txt: the irradiance of April is moved by an hour, to match the other months"
    ]


@pytest.mark.parametrize("latitude_deg", [-34, 1, 70, 78])
def test_a_right_clock_is_left_alone_from_the_tropics_to_the_arctic(load, latitude_deg):
    clearness = np.repeat(np.random.default_rng(0).uniform(0.2, 0.7, 365), 24)
    w_m2 = clearness * sun_path(latitude_deg, 8.57, 1).extraterrestrial_horizontal_w_m2
    right = replace(source(), global_horizontal_w_m2=w_m2, diffuse_horizontal_w_m2=w_m2 / 2)
    year = load(epw(right, LOCATION.replace("47.38", str(latitude_deg))))
    assert (year.irradiance_offset_h, year.notices) == (0, [])


def test_a_mountain_to_the_east_is_no_wrong_clock(load):
    open_site = source()
    sun = sun_path(open_site.latitude_deg, open_site.longitude_deg, open_site.utc_offset_h)
    shaded = (sun.azimuth_deg < 150) & (sun.zenith_deg > 55)
    valley_w_m2 = np.where(
        shaded, open_site.diffuse_horizontal_w_m2, open_site.global_horizontal_w_m2
    )
    year = load(epw(replace(open_site, global_horizontal_w_m2=valley_w_m2)))
    assert (year.irradiance_offset_h, year.notices) == (0, [])


def test_dwds_years_of_2015_and_2045(load):
    year = load(dwd_2015(), line_end="\r\n")
    assert_same(year, source())
    assert (year.latitude_deg, year.longitude_deg) == pytest.approx((47.38, 8.57), abs=1e-5)
    assert not year.notices


@pytest.mark.parametrize("encoding", ["latin-1", "utf-8"])
def test_dwds_years_of_2010(load, encoding):
    year = load(dwd_2010(source(0.5)), encoding)
    assert_same(year, source(0.5))
    assert year.name == "Zürich synthetic (synthetic.txt)"


def test_a_garbled_wind_speed_of_dwd_is_a_gap(load):
    lines = dwd_2010(source())
    fields = lines[50].split()
    lines[50] = " ".join([*fields[:7], "63.0", *fields[8:]])
    assert "wind speed is interpolated for 1 hour, in row 51" in load(lines).notices[0]


@pytest.mark.parametrize(
    ("row", "old", "new", "message"),
    [
        (2, "Meter", "km", "does not state its site"),
        (6, " RF ", " XX ", "row 6: the table lacks RF"),
        (7, "***", "", r"no line `\*\*\*`"),
        (20, " 966 ", " ", "row 20: the table has 17 columns, and this row has 16"),
    ],
)
def test_a_damaged_year_of_dwd_is_refused(load, row, old, new, message):
    lines = dwd_2015()
    lines[row - 1] = lines[row - 1].replace(old, new)
    with pytest.raises(InputError, match=message):
        load(lines)


@pytest.mark.parametrize("form", [{"irradiance_time_offset": 0.1667}, {"minute": 10, "indent": 1}])
def test_pvgis_json(load, form):
    year = load(pvgis_json(source(-1 / 3), **form), "utf-8-sig")
    assert_same(year, source(-1 / 3))
    assert year.irradiance_offset_h == pytest.approx(-1 / 3, abs=1e-3)


def test_null_in_pvgis_json_is_a_gap(load):
    (line,) = pvgis_json(source(), irradiance_time_offset=0.5)
    year = load([line.replace('0101:0300", "T2m"', '0101:0300", "T2m": null, "old"')])
    assert year.notices[-1].endswith("air temperature is interpolated for 1 hour, in row 4")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("}]}", "", "damaged or cut short"),
        ("tmy_hourly", "hourly", "lacks the entry 'tmy_hourly'"),
        ('"G(h)"', '"G(i)"', r"the table lacks G\(h\)"),
        ("20210101:0300", "soon", "cannot be read .*soon"),
        (
            '0101:0300", "T2m"',
            '0101:0300", "T2m": "warm", "old"',
            "row 4: the air temperature 'warm'",
        ),
    ],
)
def test_other_json_is_refused(load, old, new, message):
    (line,) = pvgis_json(source())
    with pytest.raises(InputError, match=message):
        load([line.replace(old, new)])


@pytest.mark.parametrize(
    "header",
    [
        TMY2_HEADER,
        " 66600 ZURICH N 2 SYNTHETIC   ZH   1 N 47 23 E   8 34   413",
        " 66600 Synthetic                 1   N 47 23 E 8   34  413",
        "66600 Synthetic +1 N47 23 E008 34 -4",
    ],
)
def test_tmy2_with_any_spacing(load, header):
    year = load(tmy2(header), "latin-1", "\r\n")
    assert_same(year, source())
    assert "sky temperature is modelled for 8,760 hours" in year.notices[0]


def test_tmy2_with_a_missing_value_or_a_shifted_row(load):
    lines = tmy2()
    lines[100] = f"{lines[100][:67]}9999{lines[100][71:]}"
    assert "air temperature is interpolated for 1 hour, in row 101" in load(lines).notices[0]
    lines[100] = lines[100].replace("9999", "999", 1)
    with pytest.raises(InputError, match="row 101: it has 140 characters, and most rows have 141"):
        load(lines)


@pytest.mark.parametrize(
    ("offset_line", "minute"), [("Irradiance Time Offset (h): 0.1667", 0), (None, 10), (None, 0)]
)
def test_pvgis_moves_to_local_time_and_keeps_its_offset(load, offset_line, minute):
    year = load(pvgis(source(-1 / 3), offset_line, minute), line_end="\r\n")
    assert_same(year, source(-1 / 3))
    assert "UTC+1 follows from its longitude" in year.notices[0]
    assert ("is estimated" in year.notices[-1]) == (not offset_line and not minute)


@pytest.mark.parametrize(
    ("name", "comment"),
    [("unknown", "Irradiance Time Offset (h):-0.8333"), ("unknown", ""), ("Ours, renamed", "")],
)
def test_the_epw_of_pvgis_is_in_utc_too(load, name, comment):
    location = f"LOCATION,{name},-,unknown,ECMWF/ERA,unknown,47.38,8.57,1,413"
    assert_same(load(epw(source(-1 / 3), location, comment, utc=True)), source(-1 / 3))


def test_pvgis_saved_by_a_spreadsheet_with_a_cell_emptied(load):
    lines = [line + "," * (9 - line.count(",")) for line in pvgis(source())]
    stamp, _, others = lines[20].split(",", 2)
    lines[20] = f"{stamp},,{others}"
    year = load(lines)
    assert year.air_c[:4] == pytest.approx(source().air_c[:4], abs=0.0051)
    assert year.notices[-1].endswith("air temperature is interpolated for 1 hour, in row 21")


def test_pvgis_without_the_needed_columns(load):
    lines = [line.replace("RH,G(h)", "H_sun,G(i)") for line in pvgis(source())]
    with pytest.raises(InputError, match=r"row 17: the table lacks RH, G\(h\)"):
        load(lines)


def test_leap_years(load):
    lines = epw(calendar=2020, count=8784)
    year = load(lines)
    assert year.notices == ["synthetic.txt: 29 February is left out"]
    assert year.air_c[59 * 24 : -24] == pytest.approx(source().air_c[60 * 24 :], abs=0.051)
    assert not load([line for line in lines if not line.startswith("2020,2,29")]).notices
    assert "no 31 December" in load(lines[:-24]).notices[0]


@pytest.mark.parametrize("code", ["99.9", "", "-9999", "NaN"])
def test_a_short_gap_is_interpolated(load, code):
    year = load(changed(epw(), EPW_AIR, range(100, 106), code))
    assert year.air_c[99:107] == pytest.approx(np.linspace(year.air_c[99], year.air_c[106], 8))
    assert year.notices == [
        "synthetic.txt: the air temperature is interpolated for 6 hours, in rows 109 to 114"
    ]


def test_a_gap_in_irradiance_follows_the_sun(load):
    night, noon = range(JULY_NOON + 10, JULY_NOON + 16), [JULY_NOON]
    lines = changed(epw(), EPW_GLOBAL, [*night, *noon], "9999")
    year = load(changed(lines, EPW_DIFFUSE, noon, "9999"))
    around = year.global_horizontal_w_m2[[JULY_NOON - 1, JULY_NOON + 1]].mean()
    assert around < year.global_horizontal_w_m2[JULY_NOON] < 1.05 * around
    assert not year.global_horizontal_w_m2[night].any()
    assert all("for 1 hour" in notice for notice in year.notices)


@pytest.mark.parametrize("code", ["9999", "0"])
def test_the_sky_is_modelled_where_long_wave_radiation_is_missing(load, code):
    year = load(changed(epw(), EPW_LONG_WAVE, range(500), code))
    assert_same(year, source())
    assert "modelled for 500 hours" in year.notices[0]


@pytest.mark.parametrize(
    ("field", "at_hours", "value", "message"),
    [
        (EPW_AIR, range(100, 107), "99.9", "air temperature is missing in rows 109 to 115"),
        (EPW_AIR, range(8760), "99.9", "missing in rows 9 to 8768"),
        (EPW_HUMIDITY, [*range(4), *range(8756, 8760)], "999", "missing in rows 8765 to 12"),
        (EPW_GLOBAL, range(12, 40), "9999", "global irradiance is missing in rows 21 to 48"),
        (EPW_AIR, [5, 9], "75", r"row 14: the air temperature 75 is not .* 1 later row"),
        (EPW_WIND, [5], "-9", "row 14: the wind speed -9 is not between"),
        (EPW_AIR, [5], "warm", "row 14: the air temperature 'warm' is not a number"),
        (EPW_GLOBAL, [12], "2900", "row 21: the global irradiance 2900 is not between"),
        (EPW_GLOBAL, range(8760), "0.3", "3 kWh/m² is 0% of that above the atmosphere"),
        (EPW_DIFFUSE, range(8760), "500", "diffuse irradiation exceeds the global"),
        (EPW_HUMIDITY, range(8760), "0.8", "humidity must be in %"),
        (3, [5], "5", "row 14 is the hour from 4:00 on day 1 of month 1, where the hour from 5"),
    ],
)
def test_faulty_values_are_refused(load, field, at_hours, value, message):
    with pytest.raises(InputError, match=message):
        load(changed(epw(), field, at_hours, value))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("47.38", "-47.38", "latitude's sign"),
        ("47.38", "147.38", "latitude 147.38 is not between"),
        ("8.57", "-88.57", "ahead of the sun"),
        (",1.0,413", "", "LOCATION has 8 of its 10 fields"),
    ],
)
def test_a_faulty_site_is_refused(load, old, new, message):
    with pytest.raises(InputError, match=message):
        load(epw(location=LOCATION.replace(old, new)))


def test_a_wrong_count_of_rows_is_refused(load):
    lines = epw()
    with pytest.raises(InputError, match="8,759 rows of data, and a year needs 8,760"):
        load(lines[:-1])
    with pytest.raises(InputError, match=r"8,759 rows .* row 501 is the hour from 13:00"):
        load(lines[:500] + lines[501:])
    with pytest.raises(InputError, match="row 8768: the row ends before the"):
        load([*lines[:-1], lines[-1][:30]])
    for header in (lines[:8], tmy2()[:1], pvgis(source())[:17]):
        with pytest.raises(InputError, match="0 rows of data"):
            load(header)


def test_other_files_are_refused(load, tmp_path):
    for path in (tmp_path / "absent.epw", tmp_path):
        with pytest.raises(InputError, match="cannot be read"):
            read_weather(path)
    for line, message in [("", "nothing in it"), ("a,b", "not an EPW"), ("PK\x03\x04", "zip")]:
        with pytest.raises(InputError, match=message):
            load([line])
