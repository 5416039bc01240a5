#include "engine/formats/text/separator.h"

#include "engine/formats/text/record_sample.h"
#include "engine/map/cells/vector_cell.h"

#include <algorithm>
#include <array>

namespace driftmap {

namespace {

constexpr std::array<std::string_view, 5> separatorNames{"comma", "semicolon", "tab", "pipe", "space"};

/// Whether nearly every record has a tab within a bare cell, so that the mark which cut it is only a part of the text.
bool cutsAcrossTabs(const std::vector<CellRow>& sample) {
    const auto holdsTab = [](const CellRow& cells) {
        return std::ranges::any_of(cells, [](const Cell& cell) {
            return !cell.quoted && trimmed(cell.raw).find('\t') != std::string_view::npos;
        });
    };
    return 10 * std::size_t(std::ranges::count_if(sample, holdsTab)) >= 9 * sample.size();
}

/// Whether nearly every record has a word that ends in this mark, so that the spaces only pad another separator.
bool spacesFollow(char mark, const std::vector<CellRow>& sample) {
    const auto hasMark = [mark](const CellRow& cells) {
        return std::ranges::any_of(cells,
                                   [mark](const Cell& cell) { return !cell.quoted && cell.raw.ends_with(mark); });
    };
    return 10 * std::size_t(std::ranges::count_if(sample, hasMark)) >= 9 * sample.size();
}

} // namespace

char separatorOf(Separator separator) {
    return separator == Separator::Auto ? '\0' : separators[std::size_t(separator) - 1];
}

std::string separatorName(char separator) {
    return std::string(separatorNames[separators.find(separator)]);
}

char separatorNamed(std::string_view name) {
    return separators[std::size_t(std::ranges::find(separatorNames, name) - separatorNames.begin()) %
                      separators.size()];
}

char detectSeparator(std::string_view text, bool findsVectors) {
    char best = ',';
    double bestScore = 0;
    bool bestFitsAll = false;
    bool bestIsRegular = false;                               // in a header too, unlike commas within text
    for (const char separator : std::string_view("\t;|, ")) { // the rarer in text, the sooner it wins a tie
        const char* badQuote = nullptr;
        const std::vector<CellRow> sample =
            sampleCells(splitRecords(text.substr(0, 1 << 26), separator, 5 * sampledRecords, &badQuote), separator);
        const auto [width, regular] = usualWidth(sample);
        if (best == '\t' && (separator == ';' || separator == '|') && cutsAcrossTabs(sample))
            continue;
        if (separator == ' ' && bestIsRegular && spacesFollow(best, sample))
            continue;
        double numbers = 0;
        bool vectors = false;
        for (const CellRow& cells : sample) {
            const auto isVector = [&](const Cell& cell) {
                return (cell.quoted || cells.size() > 1) && parseVectorCell(cell.raw).size() >= 4;
            };
            if (cells.size() != width)
                continue;
            const bool holdsVector = findsVectors && width <= 200 && std::ranges::any_of(cells, isVector);
            vectors |= holdsVector;
            numbers += holdsVector ? 1 : double(std::ranges::count_if(cells, holdsNumber)) / double(width);
        }
        const bool sentences =
            separator == ' ' && width > 3 && numbers < 0.1 * double(regular) && 10 * regular < 9 * sample.size();
        // Sentences that follow one pattern are equally long, but the header above them is not.
        const bool underHeader =
            separator == ' ' && bestFitsAll && regular < sample.size() && numbers < 0.5 * double(regular);
        if (sentences || underHeader)
            continue;
        // Commas and spaces also turn up inside cells, and cutting there must not pass for finding more numbers.
        const double trust = separator == ' ' ? 0.8 : separator == ',' ? 1 : 3;
        const double score = trust * (0.3 * double(regular) + numbers) / double(sample.size());
        if ((width > 1 || (vectors && separator == ',')) && 3 * regular >= sample.size() && score > bestScore) {
            best = separator;
            bestScore = score;
            bestFitsAll = regular == sample.size();
            bestIsRegular = bestFitsAll && width > 2;
        }
    }
    return best;
}

} // namespace driftmap
