import io

import h5netcdf
import h5py
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.io import netcdf_file

from measurements.readers import NeedsAnswer, Refused
from tests.measurements.readers.formats.service_files import assert_read_or_declined, channel, damaged, read

TIME = {"time": (["time"], [0.0, 1, 2], {"units": "hours since 2020-03-01 00:00:00"})}
MS = {"units": "m s**-1"}


def sizes_of(variables):
    return {d: n for dims, values, _ in variables.values() for d, n in zip(dims, np.shape(values), strict=True)}


def classic(**variables):
    stream = io.BytesIO()
    with netcdf_file(stream, "w") as file:
        for name, size in sizes_of(variables).items():
            file.createDimension(name, size)
        for name, (dimensions, values, attributes) in variables.items():
            variable = file.createVariable(name, np.asarray(values).dtype, dimensions)
            variable[...] = values
            variable._attributes.update(attributes)
        file.flush()
        return stream.getvalue()


def modern(**variables):
    stream = io.BytesIO()
    with h5netcdf.File(stream, "w") as file:
        file.dimensions = sizes_of(variables)
        for name, (dimensions, values, attributes) in variables.items():
            file.create_variable(name, tuple(dimensions), data=np.asarray(values)).attrs.update(attributes)
    return stream.getvalue()


def old_era5():
    packing = MS | {"scale_factor": 0.5, "add_offset": 1.0, "_FillValue": np.int16(-32767)}
    packed = np.array([[4, -32767], [-32767, 4], [-32767, -32767]], dtype=np.int16)
    return classic(
        time=(["time"], [1053312.0, 1053313, 1053314], {"units": "hours since 1900-01-01 00:00:00.0"}),
        u100=(["time", "expver"], packed, packing),
        v100=(["time", "expver"], np.where(packed == 4, 6, packed).astype(np.int16), packing),
    )


def new_era5():
    grid = ["valid_time", "latitude", "longitude"]
    return modern(
        valid_time=(["valid_time"], 1583020800 + 3600 * np.arange(3), {"units": "seconds since 1970-01-01"}),
        latitude=(["latitude"], [50.5], {}),
        longitude=(["longitude"], [356.75, 357.0], {}),
        u10=(grid, np.tile([3.0, 6.0], (3, 1, 1)), MS | {"standard_name": "unknown"}),
        v10=(grid, np.zeros((3, 1, 2)), MS),
        u10n=(grid, np.ones((3, 1, 2)), MS | {"long_name": "10 metre u-component of neutral wind"}),
    )


def test_packed_values_are_unpacked_and_versions_merged():
    reading = read(old_era5())
    assert_allclose(channel(reading).values, [5, 5, np.nan])
    assert (channel(reading).height_m, reading.utc_offset_hours) == (100, 0)
    assert reading.stamps[0] == np.datetime64("1900-01-01T00") + np.timedelta64(1053312, "h")


def test_several_cells_ask_which_and_the_answer_gives_the_place():
    with pytest.raises(NeedsAnswer) as asked:
        read(new_era5())
    assert asked.value.questions[0].choices == ["50.5, 356.75", "50.5, 357"]
    reading = read(new_era5(), cell="50.5, 357")
    assert (channel(reading).values.tolist(), channel(reading, "direction").values[0]) == ([6, 6, 6], 270)
    assert (reading.latitude, reading.longitude, reading.stamps[0]) == (50.5, -3, np.datetime64("2020-03-01"))


def test_a_height_dimension_gives_a_channel_for_each_height():
    speed = (["time", "height"], [[4.0, 6.0]] * 3, {"standard_name": "wind_speed", "units": "knots"})
    reading = read(classic(**TIME, height=(["height"], [50.0, 100.0], {"units": "m"}), WS=speed))
    assert [(c.height_m, c.values[0]) for c in reading.channels] == [
        (50, pytest.approx(4 * 1852 / 3600)),
        (100, pytest.approx(6 * 1852 / 3600)),
    ]


@pytest.mark.parametrize(
    "told", [{"height": 80.0}, {"long_name": "wind_speed_at_80_meters"}, {"long_name": "80-meter_wind_speed"}]
)
def test_a_height_is_taken_from_the_attributes(told):
    speed = (["time"], [4.0, 5, 6], MS | {"standard_name": "wind_speed"} | told)
    assert channel(read(classic(**TIME, sfcWind=speed))).height_m == 80


@pytest.mark.parametrize(
    ("units", "value", "first"),
    [
        ("minutes since 2020-03-01 06:00:00 -6:00", 0, "2020-03-01T12:00"),
        # The NCEP/NCAR reanalysis starts at this count.
        ("hours since 1-1-1 00:00:0.0", 17_067_072, "1948-01-01T00:00"),
    ],
)
def test_times_are_counted_from_their_origin_in_utc(units, value, first):
    time = (["time"], value + np.arange(3.0), {"units": units})
    assert read(classic(time=time, si10=(["time"], [4.0, 5, 6], MS))).stamps[0] == np.datetime64(first)


def test_a_file_with_no_wind_names_what_it_holds():
    with pytest.raises(Refused, match="no wind, only t2m"):
        read(classic(**TIME, t2m=(["time"], [280.0] * 3, {"units": "K"})))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"shape": (3,), "external": [("values.bin", 0, 24)]}, "other files"),
        ({"shape": (10**10,), "chunks": (100,)}, "declares"),
    ],
)
def test_values_that_are_not_in_the_file_are_refused(options, cause):
    stream = io.BytesIO()
    with h5py.File(stream, "w") as file:
        time = file.create_dataset("time", dtype="f8", **options)
        time.attrs["units"] = "hours since 2020-03-01"
        time.make_scale()
        file.create_dataset("si10", dtype="f8", **options).dims[0].attach_scale(time)
        file["u10"] = h5py.ExternalLink("other.nc", "u10")
    with pytest.raises(Refused, match=cause):
        read(stream.getvalue())


def test_a_damaged_file_is_read_or_declined():
    assert_read_or_declined([*damaged(old_era5(), 40), *damaged(new_era5(), 1)])


@pytest.mark.parametrize(("unit", "whole"), [("%", 100.0), ("1", 1.0)])
def test_a_lidars_dispersion_is_its_deviation_and_low_availability_marks_a_height(unit, whole):
    grid = ["time", "height"]
    data = classic(
        **TIME,
        height=(["height"], [50.0, 120], {"units": "m"}),
        wind_speed=(grid, [[6.0, 7], [7, 8], [8, 9]], MS),
        horizontal_dispersion=(grid, [[0.6, 0.7], [0.7, 0.8], [0.8, 0.9]], MS),
        data_availability=(grid, whole * np.array([[1, 1], [0.9, 0.3], [1, 1]]), {"units": unit}),
    )
    found = {(c.statistic, c.height_m): c for c in read(data).channels}
    assert_allclose(found["sd", 120].values, [0.7, 0.8, 0.9])
    assert found["sd", 120].sensor == found["mean", 120].sensor
    assert (found["mean", 120].marked.tolist(), found["mean", 50].marked) == ([False, True, False], None)


def test_a_list_of_nodes_is_asked_by_place():
    data = classic(
        **TIME,
        lat=(["node"], [53.0, 53.5], {}),
        lon=(["node"], [-6.25, -5.625], {}),
        WS50M=(["node", "time"], [[4.0, 5, 6], [7, 8, 9]], MS),
    )
    with pytest.raises(NeedsAnswer) as asked:
        read(data)
    assert asked.value.questions[0].choices == ["53, -6.25", "53.5, -5.625"]
    assert_allclose(read(data, cell="53.5, -5.625").channels[0].values, [7, 8, 9])
