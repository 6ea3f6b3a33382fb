"""Writes small GeoTIFF files of many kinds into a folder, and prints what GDAL reads from each, as JSON."""
import itertools
import json
import sys

import numpy as np
from osgeo import gdal, osr

gdal.UseExceptions()
gdal.PushErrorHandler('CPLQuietErrorHandler')
# Listing so full a folder for each file would take most of the time.
gdal.SetConfigOption('GDAL_DISABLE_READDIR_ON_OPEN', 'TRUE')
folder = sys.argv[1]
WIDTH, HEIGHT = 37, 21
NORTH_UP = (500000, 10, 0, 4100000, 0, -10)
rows, columns = np.mgrid[:HEIGHT, :WIDTH]
# The gaps fill a whole tile and a whole strip, and parts of others.
GAPS = (rows < 16) & (columns < 16) | (rows < 8) | ((rows * columns) % 11 == 5)

COMPRESSIONS = ['NONE', 'LZW', 'LZW PREDICTOR=2', 'DEFLATE PREDICTOR=3', 'ZSTD PREDICTOR=2', 'PACKBITS', 'LERC',
                'LERC_DEFLATE', 'LERC_ZSTD']
LAYOUTS = ['BLOCKYSIZE=8', 'TILED=YES BLOCKXSIZE=16 BLOCKYSIZE=16']
TYPES = ['Byte', 'Int16', 'UInt16', 'Int32', 'UInt32', 'Float32', 'Float64']
GAP_KINDS = ['none', 'nodata', 'nan', 'mask', 'msk', 'alpha']
SYSTEMS = [None, 'EPSG:32633', 'EPSG:4326', 'EPSG:2263', 'EPSG:26910+5703', 'EPSG:7415', 'ESRI:54009',
           '+proj=aea +lat_1=29.5 +lat_2=45.5 +lon_0=-96 +datum=NAD83', '+proj=longlat +a=3396190 +b=3376200']


def system_of(name):
    system = osr.SpatialReference()
    system.SetFromUserInput(name)
    return system


def write(path, options, kind, gaps, overviews=False, system=None, bands=1, transform=NORTH_UP, scale=None, point=False):
    gdal.SetConfigOption('GDAL_TIFF_INTERNAL_MASK', 'NO' if gaps == 'msk' else 'YES')
    options = options.split() + (['ALPHA=YES'] if gaps == 'alpha' else [])
    file = gdal.GetDriverByName('GTiff').Create(
        path, WIDTH, HEIGHT, bands + (gaps == 'alpha'), gdal.GetDataTypeByName(kind), options)
    file.SetGeoTransform(transform)
    if system:
        file.SetSpatialRef(system_of(system))
    if point:
        file.SetMetadataItem('AREA_OR_POINT', 'Point')
    is_float = kind.startswith('Float')
    nodata = {'nodata': -9999.9 if is_float else -9999 if kind.startswith('Int') else 255, 'nan': np.nan}.get(gaps)
    for number in range(1, bands + 1):
        band = file.GetRasterBand(number)
        values = (3 * rows + 2 * columns + number) * (0.3 if is_float else 1) - (40 if kind[0] in 'IF' else 0)
        if nodata is not None:
            band.SetNoDataValue(nodata)
        if scale:
            band.SetScale(scale)
            band.SetOffset(15)
        band.WriteArray(np.where(GAPS, 0 if nodata is None else nodata, values).astype(float))
    if overviews:
        file.BuildOverviews('NEAREST', [2])
    if gaps in ('mask', 'msk'):
        file.CreateMaskBand(gdal.GMF_PER_DATASET)
        file.GetRasterBand(1).GetMaskBand().WriteArray(255 * ~GAPS)
    if gaps == 'alpha':
        file.GetRasterBand(bands + 1).WriteArray(255 * ~GAPS)


def read(path, number):
    file = gdal.Open(path)
    band = file.GetRasterBand(number)
    is_valid = band.GetMaskBand().ReadAsArray() > 0
    # GDAL's own mask follows alpha only in 8 and 16 bits; its warper follows any.
    last = file.GetRasterBand(file.RasterCount)
    if last.GetColorInterpretation() == gdal.GCI_AlphaBand:
        is_valid &= last.ReadAsArray() > 0
    values = band.ReadAsArray().astype(float) * (band.GetScale() or 1) + (band.GetOffset() or 0)
    np.where(is_valid, values, np.nan).tofile(path + '.values')
    return {'path': path, 'band': number, 'transform': file.GetGeoTransform()}


def product():
    """Every compression, layout, sparseness, type and kind of gap, while the other choices vary among them."""
    random = np.random.default_rng(1)
    for compression, layout, sparse, kind, gaps in itertools.product(COMPRESSIONS, LAYOUTS, 'YN', TYPES, GAP_KINDS):
        if kind.startswith('Float') or (gaps != 'nan' and 'PREDICTOR=3' not in compression):
            options = f"COMPRESS={compression} {layout} SPARSE_OK={'YES' if sparse == 'Y' else 'NO'}"
            yield dict(options=options, kind=kind, gaps=gaps, overviews=random.random() < 0.5,
                       system=SYSTEMS[random.integers(3)], scale=[None, 0.25][random.integers(2)])


def extras():
    tiled = LAYOUTS[1] + ' SPARSE_OK=YES'
    for system, scale, point in itertools.product(SYSTEMS[1:], [None, 0.25], [False, True]):
        yield dict(options='', kind='Int16', gaps='nodata', system=system, scale=scale, point=point)
    for compression, order, kind in itertools.product(COMPRESSIONS, ['PIXEL', 'BAND'], ['Int16', 'Float32']):
        if kind == 'Float32' or 'PREDICTOR=3' not in compression:
            yield dict(options=f'COMPRESS={compression} INTERLEAVE={order} {tiled}', kind=kind, gaps='nodata', bands=2)
    for compression, kind, gaps in itertools.product(COMPRESSIONS[:3], ['Int16', 'Float64'], ['nodata', 'mask']):
        for layout in [tiled, 'BLOCKYSIZE=1 BIGTIFF=YES']:
            yield dict(options=f'COMPRESS={compression} ENDIANNESS=BIG {layout}', kind=kind, gaps=gaps, overviews=True)
    for options, kind in [('NBITS=12', 'UInt16'), ('NBITS=12 ENDIANNESS=BIG', 'UInt16'), ('NBITS=16', 'Float32'),
                          ('PIXELTYPE=DEFAULT NBITS=7', 'Byte'), ('', 'Int64'), ('COMPRESS=LZW PREDICTOR=2', 'UInt64')]:
        yield dict(options=options, kind=kind, gaps='mask')
    for options, transform in itertools.product(['', 'PROFILE=BASELINE'], [NORTH_UP, (5, 2, 1, 7, 0.5, 3)]):
        yield dict(options=options, kind='Int16', gaps='nodata', system='EPSG:32633', transform=transform, scale=0.25)
    yield dict(options='COMPRESS=LERC PHOTOMETRIC=RGB', kind='Byte', gaps='alpha', bands=3)


found = []
for index, case in enumerate(itertools.chain(product(), extras())):
    path = f'{folder}/{index}.tif'
    write(path, **case)
    found.append({**read(path, case.get('bands', 1)), 'case': str(case), 'system': case.get('system')})
print(json.dumps(found))
