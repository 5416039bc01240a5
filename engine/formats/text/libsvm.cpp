#include "engine/formats/text/libsvm.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/cells/words.h"
#include "engine/map/interpret/sparse_lists.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

struct LibsvmLine {
    std::string_view label{};
    std::string_view query{};
    std::string_view comment{};
    std::vector<std::pair<Index, double>> entries{};
    std::string_view fault{}; ///< the first word that is no index with a value
    bool clockLike = true;    ///< each entry could be a time of day, such as 10:30

    bool isBlank() const { return label.empty() && query.empty() && entries.empty() && fault.empty(); }
};

LibsvmLine parseLibsvmLine(std::string_view text) {
    constexpr std::size_t largestIndex = 0x7FFF'FFFF;
    LibsvmLine line;
    if (const std::size_t hash = text.find('#'); hash != std::string_view::npos) {
        line.comment = trimmed(text.substr(hash + 1));
        text = text.substr(0, hash);
    }
    std::string_view word = takeWord(text);
    if (word.find(':') == std::string_view::npos) {
        line.label = word.substr(word.starts_with('+') ? 1 : 0);
        word = takeWord(text);
    }
    for (; !word.empty() && line.fault.empty(); word = takeWord(text)) {
        const std::string_view key = word.substr(0, word.find(':'));
        const std::string_view spelled = word.substr(std::min(word.size(), key.size() + 1));
        const std::optional<std::size_t> index = parseCount(key);
        const std::optional<double> value = parseNumber(spelled);
        if (key == "qid") {
            line.query = spelled;
        } else if (index && *index <= largestIndex && value && std::isfinite(*value)) {
            line.entries.emplace_back(Index(*index), *value);
            line.clockLike &= *index <= 24 && spelled.size() == 2 && parseCount(spelled).value_or(60) < 60;
        } else if (key != "cost" && key != "sid") { // which are about SVMlight's training
            line.fault = word;
        }
    }
    return line;
}

/// The Extreme Classification Repository starts its files with the numbers of rows, features and labels.
std::string_view afterLibsvmCounts(std::string_view text) {
    std::string_view rest = text;
    const std::vector<std::string_view> words = splitWords(takeLine(rest).substr(0, 100));
    const auto isCount = [](std::string_view word) { return parseCount(word).has_value(); };
    return words.size() == 3 && std::ranges::all_of(words, isCount) ? rest : text;
}

} // namespace

bool looksLikeLibsvm(std::string_view text) {
    constexpr std::size_t sampled = 50;
    std::size_t sound = 0;
    std::size_t faulty = 0;
    bool telling = false;
    for (text = afterLibsvmCounts(text); !text.empty() && sound + faulty < sampled;) {
        const LibsvmLine line = parseLibsvmLine(takeLine(text));
        if (line.isBlank())
            continue;
        const bool fits =
            line.fault.empty() && line.label.find_first_not_of("0123456789+-.,eE") == std::string_view::npos;
        ++(fits ? sound : faulty);
        telling |= fits && !line.clockLike;
    }
    return telling && sound >= 2 * faulty;
}

Table readLibsvm(const TextFile& file, const Progress& progress) {
    TypedColumn vectors;
    Column labels{"label", Role::Label};
    Column queries{.name = "qid", .role = Role::Label, .kind = ColumnKind::Categories};
    Column comments{"comment", Role::Label};
    Index lowest = 1;
    Index highest = 0;
    for (std::string_view rest = afterLibsvmCounts(file.text()); !rest.empty();) {
        progress.report(0.8 * (1 - double(rest.size()) / double(file.text().size())));
        const std::string_view text = takeLine(rest);
        LibsvmLine line = parseLibsvmLine(text);
        if (line.isBlank() && text != " ") // scikit-learn writes one space for a row of zeros with no labels
            continue;
        if (!line.fault.empty())
            file.fail(text.data(), excerpt(line.fault) + " is not an index with a finite number, such as 7:0.5.");
        if (std::max({line.label.size(), line.query.size(), line.comment.size()}) > maxFieldBytes)
            file.fail(text.data(),
                      fmt::format("its text is longer than the limit of {}.", describeBytes(maxFieldBytes)));
        std::ranges::sort(line.entries);
        if (const auto twice = std::ranges::adjacent_find(line.entries, {}, &std::pair<Index, double>::first);
            twice != line.entries.end())
            file.fail(text.data(), fmt::format("the index {} comes twice.", twice->first));
        if (line.entries.empty())
            line.entries.emplace_back(1, 0);
        else
            highest = std::max(highest, line.entries.back().first);
        lowest = std::min(lowest, line.entries.front().first);
        for (const auto& [index, value] : line.entries) {
            vectors.positions.push_back(index);
            vectors.numbers.append(value);
        }
        vectors.listEnds.push_back(vectors.positions.size());
        requireShape(vectors.rows(), 0, file.path());
        labels.cells.emplace_back(line.label);
        queries.cells.emplace_back(line.query);
        comments.cells.emplace_back(line.comment);
    }
    if (highest < lowest)
        throw InputError({file.path()}, "no line has an index with a value.");
    for (Index& position : vectors.positions) // the stand-in for a row of zeros may lie past the highest
        position = std::min(position, highest) - lowest;
    vectors.sparseLength = std::size_t(highest) + 1 - lowest;

    Table table = inFile(file.path(), [&] { return tableOfSparseLists(vectors, "f", lowest, progress.part(0.8, 1)); });
    for (Column* column : {&labels, &queries, &comments})
        if (!std::ranges::all_of(column->cells, &std::string::empty))
            table.columns.push_back(std::move(*column));
    table.detected = {{"format", "LIBSVM"}};
    return table;
}

} // namespace driftmap
