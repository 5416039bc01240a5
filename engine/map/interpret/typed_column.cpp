#include "engine/map/interpret/typed_column.h"

#include "engine/base/core/limits.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/interpret/roles.h"
#include "engine/map/interpret/sparse_lists.h"
#include "engine/map/interpret/vectors.h"

#include "engine/map/interpret/pair_rows.h"
#include <fmt/format.h>

namespace driftmap {

namespace {

struct TypedFeature {
    const TypedColumn* column;
    const ColumnSample* sample;

    double operator[](std::size_t row) const {
        return column->texts.empty() ? column->numbers[row] : sample->numberIn(column->texts[row], '.').value_or(NAN);
    }
};

ColumnSample sampleTyped(const TypedColumn& column, std::span<const std::size_t> rows, const ReadOptions& options) {
    ColumnSample sample;
    sample.gapSigns = options.gapSignsOf(column.name);
    sample.declared = column.declared;
    sample.categorical = column.categorical;
    const auto look = [&](std::size_t i) {
        if (!column.texts.empty()) {
            sample.add(i, column.texts[i], '.');
        } else if (column.listEnds.empty() && !std::isnan(column.numbers[i])) {
            sample.numbers.push_back(column.numbers[i]);
            sample.rows.push_back(i);
        } else if (const std::size_t length = column.listEnds.empty() ? 0 : column.listEnds[i] - column.listStart(i)) {
            ++sample.words;
            const std::size_t whole = column.sparseLength > 0 ? column.sparseLength : length;
            sample.vectorLength = sample.vectors == 0 ? whole : sample.vectorLength;
            sample.vectors += whole == sample.vectorLength ? 1 : 0;
        }
    };
    std::ranges::for_each(rows, look);
    for (std::size_t i = 0; i < column.rows() && sample.words + sample.numbers.size() == 0; ++i)
        look(i);
    return sample;
}

Table numbersOfLists(const TypedColumn& column, std::size_t length, const Progress& progress) {
    for (std::size_t i = 0; i < column.rows(); ++i)
        if (const std::size_t own = column.listEnds[i] - column.listStart(i); own != 0 && own != length)
            throw InputError(
                {.row = i + 1, .column = column.name},
                fmt::format("this vector has {}, and the first has {}.", counted(own, "number"), grouped(length)));
    requireDense(column.rows(), length, {});
    const auto value = [&](std::size_t i, std::size_t j) {
        const std::size_t start = column.listStart(i);
        return start == column.listEnds[i] ? NAN : column.numbers[start + j];
    };
    return tableOfNumbers(column.rows(), length, value, progress,
                          column.singlePrecision ? Precision::Single : Precision::Double);
}

void fillFeatures(Table& table, std::span<const TypedFeature> features, const Progress& progress) {
    requireDense(table.rows, features.size(), {});
    table.features = Matrix(table.rows, features.size());
    table.exact = ExactValues(table.rows, features.size());
    const auto fill = [&](std::size_t begin, std::size_t end) {
        for (std::size_t j = 0; j < features.size(); ++j) {
            const Coding coding = table.codings[j];
            const std::span<const float> floats = features[j].column->numbers.floats();
            const bool asTheyAre = !floats.empty() && coding.origin == 0 && coding.unit == 1;
            for (std::size_t i = begin; i < end; ++i)
                table.features(i, j) = asTheyAre ? floats[i] + 0.0F : coding.encode(features[j][i] + 0.0);
            for (std::size_t i = begin; i < end && !features[j].column->singlePrecision; ++i)
                table.keepExact(i, j, features[j][i]);
        }
    };
    parallelFor(table.rows, 128, fill, progress);
}

/// Where a row is in its file. `lines` are as for tableOfColumns.
Place placeOfRow(std::span<const std::size_t> lines, std::size_t row) {
    return lines.empty() ? Place{.row = row + 1} : Place{.line = lines[row]};
}

/// Nothing if the columns are too many or of the wrong types to list pairs.
std::optional<PairRows> asPairRows(const Table& table, std::span<const TypedColumn> columns, bool named,
                                   std::span<const std::size_t> lines) {
    if (columns.size() < 2 || columns.size() > EdgeSample::mostColumns ||
        std::ranges::any_of(columns, [](const TypedColumn& column) {
            return !column.listEnds.empty() || column.declared == Role::Feature;
        }))
        return std::nullopt;
    PairRows rows{table.detectedAs("format"), {{}, {}, columns.size()}, table.rows};
    for (const TypedColumn& column : columns) {
        if (named)
            rows.sample.names.push_back(column.name);
        std::vector<std::string>& cells = rows.sample.columns.emplace_back();
        for (std::size_t i = 0; i < std::min(table.rows, EdgeSample::mostRows); ++i)
            cells.push_back(column.text(i));
    }
    rows.cellsOf = [columns](std::size_t row, const EdgeEnds& ends, std::optional<std::size_t> values) {
        if (std::max(ends.from, ends.to) >= columns.size())
            throw InputError("it lacks the columns of the edges' ends.");
        PairRows::Cells cells{{columns[ends.from].text(row), columns[ends.to].text(row)}};
        if (values && columns[*values].texts.empty())
            cells.number = columns[*values].numbers[row];
        else if (values && !isMissing(columns[*values].texts[row]))
            cells.text = columns[*values].texts[row];
        return cells;
    };
    rows.placeOf = [lines](std::size_t row) { return placeOfRow(lines, row); };
    return rows;
}

void noteStrayCells(Table& table, std::span<const TypedFeature> features, std::span<const std::size_t> lines) {
    std::size_t count = 0;
    std::pair<const TypedColumn*, std::size_t> first{nullptr, table.rows};
    for (const auto& [column, sample] : features) {
        for (std::size_t row = 0; row < column->texts.size(); ++row) {
            if (sample->isGap(column->texts[row]) || sample->numberIn(column->texts[row], '.'))
                continue;
            ++count;
            first = row < first.second ? std::pair(column, row) : first;
        }
    }
    if (!first.first)
        return;
    Place place = placeOfRow(lines, first.second);
    place.column = first.first->name;
    table.notes.push_back(noteOnStrayCells(place, first.first->texts[first.second], count));
}

} // namespace

void Numbers::append(std::span<const double> values) {
    if (doubles_.empty()) {
        const std::size_t before = floats_.size();
        floats_.resize(before + values.size());
        int inexact = 0;
        for (std::size_t i = 0; i < values.size(); ++i) { // with no branch, so that it is vectorized
            floats_[before + i] = float(values[i]);
            inexact |= static_cast<int>(std::abs(double(float(values[i])) - values[i]) > 0);
        }
        if (inexact == 0)
            return;
        doubles_.assign(floats_.begin(), floats_.begin() + std::ptrdiff_t(before));
        floats_ = Buffer<float>();
    }
    doubles_.insert(doubles_.end(), values.begin(), values.end());
}

std::string TypedColumn::text(std::size_t row) const {
    const auto spelled = [this](double value) {
        if (std::isnan(value))
            return std::string();
        if (value == std::floor(value) && std::abs(value) < 1e18)
            return std::to_string(std::int64_t(value));
        return singlePrecision ? fmt::format("{}", float(value)) : fmt::format("{}", value);
    };
    if (!texts.empty())
        return texts[row];
    if (listEnds.empty())
        return spelled(numbers[row]);
    std::string list;
    for (std::size_t at = listStart(row); at < listEnds[row]; ++at)
        list += (list.empty() ? "[" : ", ") + (std::isnan(numbers[at]) ? "nan" : spelled(numbers[at]));
    return list.empty() ? list : list + ']';
}

void TypedColumn::padTo(std::size_t count) {
    if (!texts.empty())
        texts.resize(std::max(count, texts.size()));
    else if (!listEnds.empty())
        listEnds.resize(std::max(count, listEnds.size()), numbers.size());
    while (rows() < count)
        numbers.append(NAN);
}

void TypedColumn::setNumber(std::size_t row, double value) {
    if (!texts.empty() || !listEnds.empty())
        return setText(row, fmt::format("{}", value));
    padTo(row);
    if (rows() == row)
        numbers.append(value);
}

void TypedColumn::setText(std::size_t row, std::string value) {
    if (texts.empty()) {
        std::vector<std::string> spelled;
        for (std::size_t i = 0; i < rows(); ++i)
            spelled.push_back(text(i));
        texts = std::move(spelled);
        numbers = {};
        listEnds.clear();
        singlePrecision = false;
    }
    texts.resize(row + 1);
    texts[row] = std::move(value);
}

void TypedColumn::setList(std::size_t row, std::span<const double> values) {
    if (!texts.empty() || (listEnds.empty() && numbers.size() > 0)) {
        TypedColumn one;
        one.setList(0, values);
        return setText(row, one.text(0));
    }
    if (listEnds.size() > row)
        return;
    listEnds.resize(row, numbers.size());
    numbers.append(values);
    listEnds.push_back(numbers.size());
}

Message noteOnStrayCells(Place first, std::string_view cell, std::size_t count) {
    return {std::move(first), fmt::format("{} is not a number, and counts as missing{}.", excerpt(cell),
                                          count > 1 ? ", as do " + counted(count - 1, "more cell") + " like it" : "")};
}

Table tableOfColumns(Table table, std::vector<TypedColumn> columns, const ReadOptions& options,
                     const Progress& progress, bool named, std::span<const std::size_t> lines) {
    table.rows = columns.empty() ? 0 : columns[0].rows();
    if (table.rows == 0)
        throw InputError(columns.empty() ? "it has no column that Driftmap can use." : "it has no rows.");
    requireShape(table.rows, columns.size(), {});
    const std::optional<PairRows> pairs =
        mayListPairs(options) ? asPairRows(table, columns, named, lines) : std::nullopt;
    if (const std::optional<EdgeEnds> ends = pairs ? endsOfPairs(*pairs, options) : std::nullopt) {
        Table result = tableOfPairs(pairs.value(), *ends, options, progress);
        result.notes.insert(result.notes.begin(), table.notes.begin(), table.notes.end());
        return result;
    }

    const std::vector<std::size_t> sampled =
        spreadRows(table.rows, std::clamp<std::size_t>(200'000 / columns.size(), 50, 2000));
    std::vector<ColumnSample> samples(columns.size());
    parallelFor(columns.size(), 1,
                [&](std::size_t j, std::size_t) { samples[j] = sampleTyped(columns[j], sampled, options); });
    for (const TypedColumn& column : columns)
        table.columns.push_back({column.name});
    makeNamesUnique(table.columns);
    const std::vector<std::size_t> vectors = guessRoles(table, samples, options, named);

    std::vector<TypedFeature> features;
    std::vector<std::string> unused;
    for (std::size_t j = 0; j < columns.size(); ++j) {
        Column& column = table.columns[j];
        columns[j].name = column.name;
        const bool lists = !columns[j].listEnds.empty();
        if (column.role == Role::Feature) {
            if (lists || (samples[j].numbers.empty() && samples[j].words > 0))
                throw InputError(fmt::format("column {} cannot be a feature, since it holds {}.", column.name,
                                             lists ? "lists of different lengths" : "words"));
            features.push_back({&columns[j], &samples[j]});
            table.codings.push_back(Coding::suitedTo(samples[j].numbers));
        } else if (!lists || (columns[j].sparseLength == 0 && columns[j].numbers.size() <= 8 * table.rows)) {
            if (columns[j].categorical) {
                column.kind = ColumnKind::Categories;
                column.order = std::move(columns[j].order);
            }
            for (std::size_t i = 0; i < table.rows; ++i)
                column.cells.push_back(columns[j].texts.empty() ? columns[j].text(i) : std::move(columns[j].texts[i]));
        } else if (std::ranges::find(vectors, j) == vectors.end()) {
            unused.push_back(column.name);
        }
    }
    fillFeatures(table, features, progress);
    noteStrayCells(table, features, lines);
    for (const std::size_t j : vectors) {
        if (columns[j].sparseLength > 0)
            continue;
        if (columns[j].listEnds.empty())
            expandVectorCells(table, columns[j].name, progress);
        else
            replaceByFeatures(table, columns[j].name, numbersOfLists(columns[j], samples[j].vectorLength, progress));
    }
    for (const std::size_t j : vectors)
        if (columns[j].sparseLength > 0)
            expandSparseLists(table, columns[j], progress);
    std::erase_if(table.columns,
                  [&](const Column& column) { return std::ranges::find(unused, column.name) != unused.end(); });
    table.replaced.insert(unused.begin(), unused.end());
    if (!unused.empty())
        table.notes.push_back({fmt::format("Skipped the lists in {}.", listed(unused)),
                               {{"features", "", "takes a column of vectors as the features"}}});
    return table;
}

} // namespace driftmap
