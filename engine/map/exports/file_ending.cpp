#include "engine/map/exports/file_ending.h"

#include "engine/base/core/text.h"

#include <algorithm>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace driftmap {
namespace {

/// Each has a space on both sides.
constexpr std::string_view knownEndings =
    " csv tsv psv xlsx xlsm xlsb xls ods numbers parquet pq feather arrow ipc orc avro json jsonl ndjson geojson "
    "yaml yml toml xml sql sqlite sqlite3 db duckdb arff sav dta sas7bdat xpt rds rda rdata mat pkl pickle joblib pt "
    "pth safetensors npy npz h5 hdf hdf5 h5ad h5mu h5seurat loom zarr nc mtx fcs libsvm svm graphml gml gexf dot gv "
    "net paj edges edgelist driftmap html xhtml ipynb md tex rtf doc docx odt ppt pptx png svg svgz pdf eps ps ai "
    "emf jpg jpeg gif tif tiff bmp webp avif heic mp4 mov webm avi zip tar tgz bz2 xz zst lz4 br 7z rar ";

} // namespace

bool asksForGzip(const std::string& path) {
    return lowered(path).ends_with(".gz");
}

std::string endingOf(const std::string& path) {
    const std::string name = lowered(std::string_view(path).substr(0, path.size() - (asksForGzip(path) ? 3 : 0)));
    const std::size_t dot = name.find_last_of("./\\");
    const std::string ending = dot == std::string::npos || name[dot] != '.' ? "" : name.substr(dot + 1);
    return ending == "htm" ? "html" : ending == "tab" ? "tsv" : ending;
}

void requireEnding(const std::string& path, std::initializer_list<std::string_view> own, std::string_view what) {
    const std::string ending = endingOf(path);
    if (std::ranges::count(own, ending) == 0 && knownEndings.find(' ' + ending + ' ') != std::string_view::npos)
        throw UsageError(fmt::format("{} cannot be written as .{}, as {} asks. The name can end in .{}.", what, ending,
                                     path, fmt::join(own, " or .")));
}

} // namespace driftmap
