// Data frames, which are read by the same code as files.
#include "engine/embedding/api/arrays.h"
#include "engine/map/dataset/column_kinds.h"
#include "engine/map/dataset/dataset.h"
#include "engine/map/interpret/names.h"
#include "engine/map/interpret/typed_column.h"
#include "python/binding.h"

#include <nanobind/stl/map.h>
#include <nanobind/stl/tuple.h>

namespace driftmap {
namespace {

using Cells = std::vector<std::string>;

/// Its name, its numbers or else its cells, and for a column of the dtype category their order, which may be empty.
using RawColumn = std::tuple<std::string, std::optional<Given<double, 1>>, Cells, std::optional<Cells>>;

/// Its name, its kind as `kindOf` words it, its cells unless it is one of the numbers, and their order if they have
/// one.
using ReadColumn = std::tuple<std::string, std::string, Cells, Cells>;

const char* kindOf(const Column& column, bool wanted) {
    if (column.role == Role::Feature)
        return "numbers";
    if (column.role == Role::EncodedFeature)
        return column.kind == ColumnKind::Text ? "text" : "categories";
    if (!wanted && (column.role != Role::Label || column.kind == ColumnKind::Text))
        return "unused";
    return column.kind == ColumnKind::Categories ? "label of categories" : "label";
}

/// That of a flag's two values too.
Cells orderOf(const Column& column) {
    std::map<double, std::string> spellings;
    for (std::size_t row = 0; column.coded && row < column.numbers.size(); ++row)
        if (std::isfinite(column.numbers[row]))
            spellings.emplace(column.numbers[row], column.cells[row]);
    return spellings.size() == 2 ? Cells{spellings.begin()->second, spellings.rbegin()->second} : column.order;
}

/// Every row stays a row. A `wanted` column is at least a label. With `decided`, the `roles`, `dummies` and `units` are
/// those that an earlier call has given.
nb::dict readFrame(const std::vector<RawColumn>& given, const std::map<std::string, int>& roles, const Dummies& dummies,
                   const std::map<std::string, std::string>& units, const Cells& missingValues, const Cells& wanted,
                   bool decided) {
    std::vector<TypedColumn> columns;
    for (const auto& [name, numbers, cells, order] : given) {
        TypedColumn& column = columns.emplace_back(TypedColumn{.name = name, .texts = cells});
        if (numbers)
            column.numbers.append(spanOf(*numbers));
        if (order) {
            column.declared = Role::Label;
            column.categorical = true;
            column.order = *order;
        }
    }
    ImportOptions options;
    ReadOptions& read = options.read;
    read.input = Input::Table;
    read.missingValues = missingValues;
    read.dummies = dummies;
    read.units = units;
    read.rolesAreDecided = decided;
    for (const auto& [name, role] : roles)
        read.roles[name] = Role(role);
    const Dataset data = watched({}, [&](Monitor* monitor) {
        return describeTable(tableOfColumns({}, std::move(columns), read, Progress(monitor)), "The frame", options);
    });
    const Table& table = *data.table;
    std::map<std::string, int> found;
    for (const auto& [name, role] : table.fileRoles)
        found[name] = int(role);
    nb::list described;
    for (std::size_t feature = 0; const Column& column : table.columns) {
        if (column.vector.empty())
            found[column.name] = int(column.role);
        std::vector<double> values(column.role == Role::Feature ? table.rows : 0);
        for (std::size_t row = 0; row < values.size(); ++row)
            values[row] = table.value(row, feature);
        feature += column.role == Role::Feature ? 1 : 0;
        const std::string kind = kindOf(column, std::ranges::count(wanted, column.name) > 0);
        described.append(nb::make_tuple(column.name, kind, arrayOf(values, 1),
                                        kind == "unused" ? Cells() : column.cells, orderOf(column)));
    }
    Cells notes; // those that need no remedy, such as on words amid numbers
    for (const Message& note : table.notes)
        if (note.place.row > 0)
            notes.push_back(inPythonWords(note));
    nb::dict result;
    result["columns"] = described;
    result["roles"] = found;
    result["units"] = table.units;
    result["dummies"] = table.dummies;
    result["one_unit"] = table.oneUnit || namesSayOneUnit(table.featureNames());
    result["cofactor"] = table.cofactor;
    result["metric"] = data.shape().usualMetric == Metric::Cosine ? "cosine" : table.bits ? "jaccard" : "";
    result["notes"] = notes;
    return result;
}

std::shared_ptr<const Table> tableOfFrame(const Given<double, 2>& numbers, const std::vector<ReadColumn>& columns,
                                          bool oneUnit) {
    const std::size_t width = numbers.shape(1);
    const auto value = [values = numbers.data(), width](std::size_t i, std::size_t j) { return values[i * width + j]; };
    const auto table = std::make_shared<Table>(tableOfNumbers(numbers.shape(0), width, value, {}));
    table->oneUnit = oneUnit;
    table->columns.clear();
    for (const auto& [name, kind, cells, order] : columns) {
        Column& column = table->columns.emplace_back(Column{.name = name, .cells = cells, .order = order});
        if (kind.starts_with("label")) {
            column.role = Role::Label;
            column.kind = kind == "label" ? ColumnKind::Numbers : ColumnKind::Categories;
            classifyColumn(*table, column);
        } else if (kind != "numbers") {
            column.role = Role::EncodedFeature;
            column.kind = kind == "text" ? ColumnKind::Text : ColumnKind::Categories;
            findPlainForms(column);
        }
    }
    return table;
}

/// One matrix of an AnnData, with the `labels` of its cells.
Frame frameOfCells(NumericData matrix, const Cells& names, bool genes, double logBase,
                   const std::map<std::string, Cells>& labels) {
    const auto table = std::make_shared<Table>();
    static_cast<NumericData&>(*table) = std::move(matrix);
    if (names.size() != table->codings.size())
        throw InputError("Each column needs a name.");
    table->rows = table->points();
    table->oneUnit = true;
    table->genes = genes;
    table->logBase = logBase;
    table->pointNoun = "cell";
    for (const std::string& name : names)
        table->columns.push_back({name});
    for (const auto& [name, cells] : labels) {
        Column column{name, Role::Label, cells};
        classifyColumn(*table, column);
        table->columns.push_back(std::move(column));
    }
    makeNamesUnique(table->columns);
    return {table};
}

/// As the program would take them.
bool areCounts(const Frame& frame) {
    Dataset data;
    data.table = frame.table;
    watched({}, [&](Monitor* monitor) { choosePoints(data, Progress(monitor)); });
    return data.source->preprocessing.counts;
}

} // namespace

void bindFrames(nb::module_& module) {
    module.def("read_frame", readFrame);
    nb::class_<Frame>(module, "Frame")
        .def("__init__", [](Frame* self, const Given<double, 2>& numbers, const std::vector<ReadColumn>& columns,
                            bool oneUnit) { new (self) Frame{tableOfFrame(numbers, columns, oneUnit)}; })
        .def_static("dense_cells",
                    [](const Floats& rows, const Cells& names, bool genes, double logBase,
                       const std::map<std::string, Cells>& labels) {
                        return frameOfCells(denseRows(spanOf(rows), rows.shape(1), true), names, genes, logBase,
                                            labels);
                    })
        .def_static("sparse_cells",
                    [](const Given<std::size_t, 1>& offsets, const Given<std::uint32_t, 1>& indices,
                       const Given<float, 1>& values, std::size_t columns, const Cells& names, bool genes,
                       double logBase, const std::map<std::string, Cells>& labels) {
                        return frameOfCells(sparseRows(spanOf(offsets), spanOf(indices), spanOf(values), columns),
                                            names, genes, logBase, labels);
                    })
        .def("holds_counts", areCounts);
}

} // namespace driftmap
