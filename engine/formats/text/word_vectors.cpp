#include "engine/formats/text/word_vectors.h"

#include "engine/base/core/limits.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/cells/words.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

bool isCountLine(std::string_view line) {
    const std::vector<std::string_view> words = splitWords(line.substr(0, 99));
    return words.size() == 2 && parseCount(words[0]) && parseCount(words[1]);
}

} // namespace

std::size_t wordVectorLength(std::string_view text) {
    constexpr std::size_t shortestUncounted = 8;
    std::string_view first = takeLine(text);
    const auto vectorIn = [](std::string_view line) {
        const std::vector<std::string_view> words = splitWords(line.substr(0, maxFieldBytes));
        const bool numbers = words.size() > 2 && line.find('\t') == std::string_view::npos &&
                             std::all_of(words.begin() + 1, words.end(),
                                         [](std::string_view word) { return parseNumber(word).has_value(); });
        return numbers ? words.size() - 1 : 0;
    };
    const std::string_view second = takeLine(text);
    const std::size_t length = vectorIn(second);
    if (isCountLine(first))
        return parseCount(splitWords(first)[1]) == length ? length : 0;
    // A header of a name and whole numbers is a table's.
    const bool alike =
        length >= shortestUncounted && vectorIn(first) == length && first.find('.') != std::string_view::npos;
    return alike && !parseNumber(takeWord(first)) ? length : 0;
}

Table readWordVectors(const TextFile& file, std::size_t length, const Progress& progress) {
    std::vector<std::string_view> lines;
    for (std::string_view rest = file.text(); !rest.empty();)
        if (const std::string_view line = takeLine(rest); !trimmed(line).empty())
            lines.push_back(line);
    const std::string_view counts = isCountLine(lines[0]) ? lines[0] : "";
    lines.erase(lines.begin(), lines.begin() + (counts.empty() ? 0 : 1));
    const auto failShort = [&](std::string_view line) {
        file.fail(line.data(), fmt::format("this word has {}, and the first has {}.",
                                           counted(splitWords(line).size() - 1, "number"), length));
    };
    for (const std::string_view line : lines)
        if (line.size() < 2 * length)
            failShort(line);
    if (length == 0)
        throw InputError(Place{file.path()}, "it holds no word vectors.");
    requireDense(lines.size(), length, file.path());
    Table table = tableOfNumbers(Matrix(lines.size(), length));
    table.exact = ExactValues(lines.size(), length);
    Column words{"word", Role::Id, std::vector<std::string>(lines.size())};
    const auto parseLines = [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
            const std::vector<std::string_view> parts = splitWords(lines[i]);
            if (parts.size() <= length)
                failShort(lines[i]);
            const std::span numbers = std::span(parts).last(length); // a word may hold spaces
            if (parts.size() > length + 1 && parseNumber(parts[parts.size() - length - 1]))
                failShort(lines[i]);
            words.cells[i] = trimmed({lines[i].data(), numbers[0].data()});
            for (std::size_t j = 0; j < length; ++j) {
                const std::optional<double> value = parseNumber(numbers[j]);
                if (!value && !isMissing(numbers[j]))
                    file.fail(lines[i].data(), excerpt(numbers[j]) + " is not a number.",
                              fmt::format("column {}", j + 2));
                table.features(i, j) = Coding().encode(value.value_or(NAN));
                table.keepExact(i, j, value.value_or(NAN));
            }
        }
    };
    parallelFor(lines.size(), 512, parseLines, progress);
    if (!counts.empty() && parseCount(splitWords(counts)[0]) != lines.size())
        table.notes.push_back(fmt::format("The first line promises {} words, and {} follow.", splitWords(counts)[0],
                                          grouped(lines.size())));
    table.columns.insert(table.columns.begin(), std::move(words));
    table.oneUnit = !counts.empty();
    table.mapsIds = true;
    table.detected = {{"format", "word vectors"}, {"encoding", file.encoding()}};
    return table;
}

} // namespace driftmap
