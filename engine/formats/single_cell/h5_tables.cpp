#include "engine/formats/single_cell/h5_tables.h"

#include "engine/base/core/limits.h"

#include <algorithm>
#include <fmt/format.h>

namespace driftmap {

namespace {

std::string textOf(const Hdf5& node, const std::string& attribute) {
    const std::vector<std::string> texts =
        node.hasAttribute(attribute) ? node.attribute(attribute).texts() : std::vector<std::string>();
    return texts.empty() ? "" : texts[0];
}

Table readNumericColumns(const Hdf5& frame, const Progress& progress) {
    std::vector<std::string> names;
    std::vector<std::vector<double>> columns;
    const std::vector<std::string> all = frameColumns(frame);
    for (const std::string& name : std::span(all).subspan(1)) {
        if (frame[name].isGroup() || frame[name].holdsText())
            continue;
        names.push_back(name);
        if (columns.emplace_back(frame[name].numbers<double>()).size() != columns[0].size())
            frame.fail("has columns of different lengths.");
    }
    if (columns.empty())
        frame.fail("has no column of numbers.");
    Table table = tableOfNumbers(
        columns[0].size(), columns.size(), [&](std::size_t i, std::size_t j) { return columns[j][i]; }, progress);
    for (std::size_t j = 0; j < names.size(); ++j)
        table.columns[j].name = names[j];
    return table;
}

Table readDense(const Hdf5& node, std::size_t rows, std::size_t columns, const Progress& progress) {
    requireDense(rows, columns, {});
    if (node.holdsWideNumbers()) {
        const std::vector<double> values = node.numbers<double>(progress.part(0, 0.8));
        return tableOfNumbers(
            rows, columns, [&](std::size_t i, std::size_t j) { return values[i * columns + j]; },
            progress.part(0.8, 1));
    }
    Matrix features(rows, columns);
    node.read(features.values(), progress);
    return tableOfNumbers(std::move(features));
}

std::optional<Hdf5> categoriesOf(const Hdf5& frame, const std::string& name, const Hdf5* elsewhere) {
    if (frame[name].has("codes"))
        return frame[name]["categories"];
    if (frame.has("__categories") && frame["__categories"].has(name))
        return frame["__categories"][name];
    if (frame.holdsRecords() && elsewhere && elsewhere->has(name + "_categories") && frame[name].holdsWholeNumbers())
        return (*elsewhere)[name + "_categories"];
    return std::nullopt;
}

} // namespace

SparseRows readCompressed(const Hdf5& group, std::size_t lists, std::size_t length, const Progress& progress) {
    SparseRows sparse{group["indptr"].numbers<std::size_t>(),
                      group["indices"].numbers<Index, Buffer<Index>>(progress.part(0, 0.5)),
                      group["data"].numbers<float, Buffer<float>>(progress.part(0.5, 1))};
    if (!sparse.isWellFormed(length) || sparse.size() != lists)
        group.fail("is a sparse matrix whose indices do not fit its shape, so it is damaged.");
    return sparse;
}

Table readH5Matrix(const Hdf5& node, const Progress& progress) {
    if (isFrame(node))
        return readNumericColumns(node, progress);
    const char* shapeName = node.hasAttribute("shape") ? "shape" : "h5sparse_shape";
    const std::vector<std::size_t> shape =
        node.isGroup() ? node.attribute(shapeName).numbers<std::size_t>() : node.shape();
    if (shape.size() != 2)
        node.fail("is damaged, or is not a matrix.");
    const std::size_t rows = shape[0];
    const std::size_t columns = shape[1];
    requireShape(rows, columns, {});
    if (!node.isGroup())
        return readDense(node, rows, columns, progress);
    if (!(textOf(node, "encoding-type") + textOf(node, "h5sparse_format")).starts_with("csc"))
        return tableOfNumbers(readCompressed(node, rows, columns, progress), columns);
    const SparseRows byColumn = readCompressed(node, columns, rows, progress);
    const auto entries = [&](const auto& add) {
        for (std::size_t j = 0; j < columns; ++j) {
            progress.check();
            for (std::size_t e = byColumn.offsets[j]; e < byColumn.offsets[j + 1]; ++e)
                add(byColumn.targets[e], j, byColumn.weights[e]);
        }
    };
    return tableOfNumbers(collectLists(rows, entries), columns);
}

bool isFrame(const Hdf5& node) {
    return node.hasAttribute("_index") || node.holdsRecords();
}

std::vector<std::string> frameColumns(const Hdf5& frame) {
    if (frame.holdsRecords() && !frame.members().empty())
        return frame.members();
    std::vector<std::string> names =
        frame.hasAttribute("column-order") ? frame.attribute("column-order").texts() : std::vector<std::string>();
    names.insert(names.begin(), textOf(frame, "_index"));
    return names;
}

std::vector<std::string> readFrameColumn(const Hdf5& frame, const std::string& name, std::size_t rows,
                                         const Hdf5* categories) {
    const Hdf5 node = frame[name];
    std::vector<std::string> cells;
    if (const std::optional<Hdf5> listed = categoriesOf(frame, name, categories)) {
        const std::vector<std::string> words = (listed->has("values") ? (*listed)["values"] : *listed).texts();
        for (const Index code : (node.has("codes") ? node["codes"] : node).numbers<Index>())
            cells.push_back(code < words.size() ? words[code] : "");
    } else if (node.has("mask")) {
        cells = node["values"].texts();
        const std::vector<double> mask = node["mask"].numbers<double>();
        for (std::size_t i = 0; i < std::min(cells.size(), mask.size()); ++i)
            cells[i] = mask[i] != 0 ? "" : cells[i];
    } else {
        cells = node.texts();
    }
    if (cells.size() != rows)
        node.fail(fmt::format("has {}, but the matrix has {}, so the file is damaged.", counted(cells.size(), "value"),
                              grouped(rows)));
    return cells;
}

} // namespace driftmap
