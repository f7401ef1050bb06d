"""Several nodes of a reanalysis in one file."""

import pytest

from tests.measurements.readers.tables import asked, is_clean, means, read, under

ONE_MAST = "all, as the sensors of one mast"
STAMP = "{t:%Y-%m-%d %H:%M}"


@pytest.mark.parametrize(
    ("header", "labels"),
    [
        ("WS50m_node1,WD50m_node1,WS50m_node2,WD50m_node2", ["node1", "node2"]),
        ("Point 20 speed 50m,Point 20 dir,Point 40 speed 50m,Point 40 dir", ["Point 20", "Point 40"]),
        ("ws50_53.5N_12.5W,wd50_53.5N_12.5W,ws50_54.0N_12.5W,wd50_54.0N_12.5W", ["53.5N_12.5W", "54.0N_12.5W"]),
        ("ws50_53.5_12.5,wd50_53.5_12.5,ws50_54.0_12.5,wd50_54.0_12.5", ["53.5_12.5", "54.0_12.5"]),
        ("MERRA2_NE_WS50m,MERRA2_NE_WD50m,MERRA2_SW_WS50m,MERRA2_SW_WD50m", ["MERRA2 NE", "MERRA2 SW", ONE_MAST]),
        ("ERA5_WS50_1,ERA5_WD50_1,ERA5_WS50_2,ERA5_WD50_2", ["ERA5 1", "ERA5 2", ONE_MAST]),
        ("ERA5 speed 50 m,ERA5 dir,MERRA-2 speed 50 m,MERRA-2 dir", ["ERA5", "MERRA-2"]),
        ("WS50m,WD50m,WS50m,WD50m\nnode,11,11,12,12", ["node 11", "node 12"]),
        ("WS50m,WD50m,WS50m,WD50m\nlat,50.5,50.5,51,51\nlon,8,8,8,8", ["lat 50.5 lon 8", "lat 51 lon 8"]),
    ],
)
def test_nodes_side_by_side_are_asked_about(header, labels):
    text = under(f"Time,{header}", STAMP + ",1.5,20,{s},{d}")
    assert asked(text) == {"cell": labels}
    reading = read(text, cell=labels[1])
    assert is_clean(reading)
    assert means(reading, "speed")[0].height_m == 50


def test_the_number_of_a_node_is_no_height():
    reading = read(under("Time,ws_node_20,ws_node_40", STAMP + ",1.5,{s}"), cell="node_40")
    assert [channel.height_m for channel in reading.channels] == [None]


def test_the_chosen_node_gives_the_place():
    reading = read(under("Time,ws_33.5S_70.5W,ws_34.0S_70.5W", STAMP + ",1.5,{s}"), cell="34.0S_70.5W")
    assert (reading.latitude, reading.longitude) == (-34, -70.5)


def test_corners_with_a_barometer_each_are_nodes():
    text = under("Time,WS50m_NE,PS_hPa_NE,WS50m_SW,PS_hPa_SW", STAMP + ",1.5,990,{s},991")
    assert asked(text) == {"cell": ["NE", "SW", ONE_MAST]}
    assert len(means(read(text, cell=ONE_MAST), "speed")) == 2


def test_a_mast_beside_its_nodes_is_one_of_the_choices():
    text = under("Time,Speed 80 m,Direction 80 m,WS50m node 1,WS50m node 2", STAMP + ",{s},{d},1.5,2.5")
    assert is_clean(read(text, cell=asked(text)["cell"][0]))


@pytest.mark.parametrize(
    "header",
    [
        "Spd80m NE,Spd80m SW",
        "WS50m_NE,WS50m_SW",
        "ERA5_WS_10,ERA5_WS_100",
        "Site 7 speed 80 m,Site 7 speed 60 m",
        "Cell 1 speed 40 m,Cell 2 speed 60 m",
    ],
)
def test_booms_and_heights_are_no_nodes(header):
    assert len(means(read(under(f"Time,{header}", STAMP + ",{s},{s}")), "speed")) == 2


def test_stacked_nodes_are_told_apart_by_two_columns():
    others = [f"{STAMP},{place},1.5,20" for place in ("1,1", "1,2", "2,1")]
    text = under("Time,i,j,Speed,Direction", *others, STAMP + ",2,2,{s},{d}")
    assert asked(text) == {"station": ["1, 1", "1, 2", "2, 1", "2, 2"]}
    assert is_clean(read(text, station="2, 2"))


@pytest.mark.parametrize(("names", "first", "second"), [("node", "NE", "SW"), ("lat,lon", "50,8", "50.5,8")])
def test_nodes_that_follow_each_other_in_time_are_asked_about(names, first, second):
    earlier = under(f"Time,{names},Speed,Direction", f"{{t:2024-02-%d %H:%M}},{first},1.5,20")
    text = earlier + under("", f"{STAMP},{second},{{s}},{{d}}").lstrip()
    ((key, choices),) = asked(text).items()
    assert is_clean(read(text, {key: choices[1]}))


def test_hourly_corners_at_a_models_height_are_asked_about():
    text = under("Time,WS50m_NE,WS50m_SW", "2024-03-13 {i:02}:00,1.5,{s}")
    assert asked(text) == {"cell": ["NE", "SW", ONE_MAST]}


def test_stacked_series_with_no_label_are_asked_about():
    header = "Time,Speed,Direction"
    text = under(header, STAMP + ",1.5,20") + under(header, STAMP + ",{s},{d}")
    assert asked(text) == {"station": ["series 1", "series 2"]}
    assert is_clean(read(text, station="series 2"))


def test_a_station_is_the_same_with_another_kind_of_space():
    text = under("Time,Station,Speed,Direction", STAMP + ",High Moor,{s},{d}")
    assert is_clean(read(text.replace("High Moor", "High\u00a0Moor", 1)))
