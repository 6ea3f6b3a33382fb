"""Draws the ship, the park and Meuse with care in Matplotlib, to set beside trispline's figures of them.

Usage: figures.py POINTS_FOLDER OUTPUT_FOLDER
"""

import sys
from pathlib import Path

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import BoundaryNorm, LightSource, Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter
from matplotlib.tri import CubicTriInterpolator, LinearTriInterpolator, Triangulation, UniformTriRefiner
from mpl_toolkits.axes_grid1.anchored_artists import AnchoredSizeBar

points, output = map(Path, sys.argv[1:3])


def mesh_of(x, y, z, longest):
    """Without repeated points, or triangles that span a gap."""
    _, first = np.unique(np.column_stack([x, y]), axis=0, return_index=True)
    mesh = Triangulation(x[first], y[first])
    corners = np.column_stack([mesh.x, mesh.y])[mesh.triangles]
    mesh.set_mask(np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1) > longest)
    return mesh, z[first]


def start(size, title, names=('', '')):
    axes = Figure(figsize=size, layout='constrained').add_subplot(xlabel=names[0], ylabel=names[1])
    axes.set_title(title, weight='bold')
    axes.ticklabel_format(style='plain', useOffset=False)
    return axes


def relief(axes, mesh, z, colours, norm, exaggeration, levels):
    """Hill-shaded colours and labelled contours, from a grid of the flat triangles."""
    x, y = (np.linspace(side.min(), side.max(), 700) for side in (mesh.x, mesh.y))
    grid = LinearTriInterpolator(mesh, z)(*np.meshgrid(x, y))
    shade = LightSource(315, 45).shade(
        grid[::-1], colours, norm, 'soft', vert_exag=exaggeration, dx=x[1] - x[0], dy=y[1] - y[0]
    )
    axes.imshow(shade, extent=(x[0], x[-1], y[0], y[-1]))
    axes.clabel(axes.contour(x, y, grid, levels, colors='k', linewidths=0.35, linestyles='solid'), fontsize=7)
    return axes.scatter([], [], c=[], cmap=colours, norm=norm)


def finish(axes, name, scale, label, extend, bar, corners):
    axes.figure.colorbar(scale, label=label, extend=extend, shrink=0.85)
    axes.add_artist(AnchoredSizeBar(axes.transData, *bar, corners[0], pad=0.6, size_vertical=bar[0] / 30))
    x, y = corners[1]
    arrow = {'facecolor': 'k', 'width': 3, 'headwidth': 10}
    axes.annotate('N', (x, y), (x, y - 0.09), xycoords='axes fraction', ha='center', arrowprops=arrow)
    axes.figure.savefig(output / f'{name}-matplotlib.png', dpi=200, bbox_inches='tight')


def ship():
    mesh, z = mesh_of(*np.loadtxt(points / 'tut_ship.xyz').T, 0.6)
    axes = start((7.6, 7), 'Sea floor off Baja California')
    scale = relief(axes, mesh, z, colormaps['YlGnBu_r'], Normalize(-4500, 0), 5e-5, np.arange(-4000, 0, 1000))
    axes.set_aspect(1 / np.cos(np.radians(25)))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda x, _: f'{360 - x:g}°W'))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda y, _: f'{y:g}°N'))
    finish(axes, 'ship', scale, 'Depth (m)', 'min', (200 / 100.95, '200 km'), ('lower left', (0.93, 0.97)))


def park():
    y, x, z = np.loadtxt(points / 'independence_park_topo0.asc', delimiter=',', usecols=(1, 2, 3)).T
    mesh, z = mesh_of(x, y, z, 150)
    axes = start((8, 5), 'Independence Park', ('Easting (ft)', 'Northing (ft)'))
    norm = Normalize(*np.percentile(z, [1, 99.5]))
    scale = relief(axes, mesh, z, colormaps['YlGn_r'], norm, 2, np.arange(668, 702, 2))
    finish(axes, 'park', scale, 'Elevation (ft)', 'both', (100, '100 ft'), ('lower left', (0.95, 0.97)))


def meuse():
    x, y, zinc = np.loadtxt(points / 'meuse.txt', delimiter=',', skiprows=1, usecols=(0, 1, 5)).T
    mesh, z = mesh_of(x, y, np.log(zinc), 650)
    fine, heights = UniformTriRefiner(mesh).refine_field(z, CubicTriInterpolator(mesh, z), subdiv=3)
    axes = start((6.2, 7), 'Zinc in the Meuse flood plain', ('x (m)', 'y (m)'))
    levels = [100, 150, 200, 300, 500, 700, 1000, 1500, 2000]
    norm = BoundaryNorm(levels, 256)
    scale = axes.tricontourf(fine, np.exp(heights).clip(101, 1999), levels, cmap='YlOrRd', norm=norm)
    axes.clabel(axes.tricontour(fine, np.exp(heights), levels, colors='k', linewidths=0.4), fontsize=7)
    axes.plot(x, y, 'o', color='k', markeredgecolor='w', markersize=3.5, markeredgewidth=0.5)
    axes.set_aspect('equal')
    axes.locator_params('x', nbins=4)
    finish(axes, 'meuse', scale, 'Zinc (mg/kg)', 'neither', (500, '500 m'), ('lower right', (0.08, 0.97)))


for draw in (ship, park, meuse):
    draw()
