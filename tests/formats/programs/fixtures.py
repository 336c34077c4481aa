"""Writes the files in files/ with the tools that users have. Run it in this folder.

Each part needs its own packages, so name the parts to write: numpy, matlab, hdf5, xls, ods, parquet.
Every file holds the same decay, y = 5 exp(-t/2) + 1 at t = 0, 0.5, ... 9.5.
"""
import datetime
import sys

import numpy as np

t = np.arange(20) / 2
y = 5 * np.exp(-t / 2) + 1
runs = np.column_stack([y, 2 * y, 3 * y])
z = y + 1j * t


def numpy():
    days = np.datetime64("2026-03-14", "ms") + (t * 1000).astype("timedelta64[ms]")
    np.savez_compressed("files/decay.npz", sigma=y / 100, signal=y, t=t, gain=2.0, notes=np.array([{}]))
    np.savez("files/kinds.npz", z=z, day=days, grid=np.asfortranarray(runs[:6]), rec=np.rec.fromarrays([t, y], names="a,b"))


def matlab():
    from scipy.io import savemat

    trials = np.array([(t, y), (t, 2 * y)], dtype=[("t", "O"), ("v", "O")])
    points = np.array(list(zip(t[:5], y[:5])), dtype=[("dose", "O"), ("effect", "O")])
    cells = np.array([["a", "b"], [1.0, 2.0], [3.0, 4.0], [5.0, 7.0]], dtype="O")
    settings = {"gains": np.arange(50.0), "offsets": np.ones(50), "operator": "none"}
    savemat("files/decay.mat", {"amplitude": y, "settings": settings, "time": t}, do_compression=True)
    savemat("files/kinds.mat", {
        "scan": {"f": t.astype("f4"), "z": z}, "set": {"runs": runs.T, "t": t}, "trials": trials, "points": points,
        "cells": cells, "cube": np.zeros((2, 2, 2)), "counts": np.array([3, 1, 2], "i2"),
    })


def hdf5():
    import h5py

    for name, version in [("decay.h5", "earliest"), ("latest.h5", "latest")]:
        with h5py.File("files/" + name, "w", libver=version) as file:
            file["image"] = np.zeros((40, 40), "u1")
            file.create_dataset("entry/data/absorbance", data=y, compression="gzip", shuffle=True, fletcher32=True)
            file["entry/data/seconds"] = t.astype(">f4")
            file["entry/data/seconds"].attrs["units"] = "s"
    with h5py.File("files/kinds.h5", "w") as file:
        file["records"] = np.rec.fromarrays([t.astype(">f8"), y, np.arange(20), [b"a"] * 20], names="t,y,n,label")
        file["scan/f"], file["scan/z"] = t, z
        file["set/runs"], file["set/t"] = runs, t
        file["packed"] = np.array([10, -999, 30], "i2")
        file["packed"].attrs.update(scale_factor=0.5, add_offset=1.0, _FillValue=np.int16(-999))
        file.create_dataset("lzf", data=np.zeros(50), compression="lzf")
        file.create_dataset("vast", shape=(10**6, 10**6), dtype="f8", chunks=(10, 10))
        file["elsewhere"] = h5py.ExternalLink("other.h5", "/a")
        file["broken"] = h5py.SoftLink("/nothing")
        # The layout of DataFrame.to_hdf.
        frame = file.create_group("frame")
        frame.attrs["pandas_type"] = np.bytes_("frame")
        frame["axis0"], frame["axis1"] = [b"n", b"t", b"y"], np.arange(20)
        frame["axis1"].attrs["kind"] = np.bytes_("integer")
        frame["block0_items"], frame["block0_values"] = [b"t", b"y"], np.column_stack([t, y])
        frame["block1_items"], frame["block1_values"] = [b"n"], np.arange(20)[:, None]
    # The layout of MATLAB's save -v7.3.
    with h5py.File("files/decay-7.3.mat", "w", userblock_size=512) as file:
        def save(path, values, kind="double"):
            file[path] = np.atleast_2d(values).T
            file[path].attrs["MATLAB_class"] = np.bytes_(kind)
            return file[path].ref

        save("data", np.column_stack([t, y]))
        save("title", np.frombuffer("twenty letters long.".encode("utf-16le"), "u2"), "char")
        save("scan/f", t[:6])
        save("scan/z", np.rec.fromarrays([y[:6], t[:6]], names="real,imag"))
        save("results", np.array([0xDD000000, 2, 1, 1, 1, 1], "u4"), "table")
        references = [save("#refs#/a", runs[:5]), save("#refs#/b", runs[:4])]
        save("trials", np.array(references, dtype=h5py.ref_dtype), "cell")
    with open("files/decay-7.3.mat", "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file, HDF5 schema 1.00 .".ljust(116) + bytes(8) + b"\0\2IM")


def xls():
    import xlwt

    book = xlwt.Workbook()
    book.dates_1904 = True
    book.add_sheet("Notes").write(0, 0, "A decay")
    sheet = book.add_sheet("Data")
    for column, name in enumerate(["t", "y", "day", "elapsed"]):
        sheet.write(0, column, name)
    day, elapsed = xlwt.easyxf(num_format_str="yyyy-mm-dd"), xlwt.easyxf(num_format_str="[h]:mm:ss")
    for row in range(20):
        sheet.write(row + 1, 0, t[row])
        sheet.write(row + 1, 1, y[row])
        sheet.write(row + 1, 2, datetime.date(2026, 3, 1 + row), day)
        sheet.write(row + 1, 3, 50.25 * row, elapsed)
    book.save("files/decay.xls")


def ods():
    from odf.opendocument import OpenDocumentSpreadsheet
    from odf.table import Table, TableCell, TableRow
    from odf.text import P

    book, sheet, header = OpenDocumentSpreadsheet(), Table(name="Data"), TableRow()
    for name in ["t", "y", "day", "elapsed"]:
        cell = TableCell(valuetype="string")
        cell.addElement(P(text=name))
        header.addElement(cell)
    sheet.addElement(header)
    for k in range(20):
        row = TableRow()
        row.addElement(TableCell(valuetype="float", value=float(t[k])))
        row.addElement(TableCell(valuetype="float", value=float(y[k])))
        row.addElement(TableCell(valuetype="date", datevalue=f"2026-03-{k + 1:02}"))
        row.addElement(TableCell(valuetype="time", timevalue=f"PT{1206 * k}H00M00S"))
        row.addElement(TableCell(numbercolumnsrepeated=16380))
        sheet.addElement(row)
    rest = TableRow(numberrowsrepeated=1048555)
    rest.addElement(TableCell(numbercolumnsrepeated=16384))
    sheet.addElement(rest)
    book.spreadsheet.addElement(sheet)
    book.save("files/decay.ods")


def parquet():
    import duckdb

    query = """select k::double / 2 as t, 5 * exp(-k / 4) + 1 as y, nullif(k % 3, 1) as n, 'run ' || k % 2 as label,
        timestamp '2026-03-14' + to_microseconds(k * 250) as clock, (k / 4)::decimal(9, 2) as price, [k] as list
        from range(20) as rows(k)"""
    for codec in ["uncompressed", "snappy", "gzip", "zstd", "brotli", "lz4_raw"]:
        version = "v2" if codec == "zstd" else "v1"
        duckdb.sql(f"copy ({query}) to 'files/{codec}.parquet' (compression {codec}, parquet_version {version})")


for part in sys.argv[1:]:
    globals()[part]()
