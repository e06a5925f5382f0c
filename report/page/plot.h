// Line plots as inline SVG, coloured by the page's style.
#pragma once

#include <string>
#include <vector>

namespace plateau::report {

struct PlotPoint {
  double x = 0;
  double y = 0;
  std::string label;  // Shown on hover; by default the coordinates.
};

struct PlotSeries {
  std::string name;
  std::vector<PlotPoint> points;
  bool line = true;  // False draws the points alone.
  bool dashed = false;
};

struct PlotAxis {
  std::string label;
  bool logarithmic = false;  // Points that are not positive are left out.
  bool whole = false;        // Ticks at whole numbers only.
};

struct Plot {
  PlotAxis x;
  PlotAxis y;
  std::vector<PlotSeries> series;
};

// A <figure> with its legend, or nothing if no point can be drawn. All strings are plain text.
std::string render_plot(const Plot& plot);

}  // namespace plateau::report
