#include "engine/formats/pieces.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/base/platform/paths.h"
#include "engine/formats/array/array.h"
#include "engine/formats/read.h"
#include "engine/formats/stream/text_file.h"

#include "engine/formats/text/record_sample.h"
#include "engine/formats/text/separator.h"
#include <filesystem>
#include <fmt/format.h>

namespace driftmap {
namespace {

using TakePiece = std::function<void(Table)>;

/// The bytes in a row of the array that the file starts with, or 0 if its rows do not follow each other.
std::size_t bytesPerRow(InputFile& file) {
    InputFile start(file.path(), std::string(file.peek(2 * maxFieldBytes)));
    const ArrayHeader header = readNpyHeader(start);
    if (header.columnMajor || !header.holdsNumbers() || header.shape.empty() || header.shape[0] == 0)
        return 0;
    const double columns = std::accumulate(header.shape.begin() + 1, header.shape.end(), 1.0, std::multiplies());
    return columns <= maxColumns ? std::size_t(columns) * header.itemSize : 0;
}

void readArrayInPieces(InputFile& file, std::size_t rowBytes, std::size_t pieceBytes, const TakePiece& take,
                       const Progress& progress) {
    ArrayHeader header = readNpyHeader(file);
    const std::size_t rows = header.shape[0];
    constexpr std::size_t leastBytesPerRow = 400; // for what placing a row takes, however short it is
    const std::size_t rowsInPiece = divideUp(pieceBytes, std::max(rowBytes, leastBytesPerRow));
    for (std::size_t first = 0; first < rows; first += rowsInPiece) {
        progress.report(double(first) / double(rows));
        header.shape[0] = std::min(rowsInPiece, rows - first);
        std::string bytes(header.shape[0] * rowBytes, '\0');
        if (const std::size_t found = file.read(bytes); found < bytes.size())
            throw InputError(fmt::format("{} is cut short: its header promises {}, and {} follow.", file.path(),
                                         counted(rows, "row"), grouped(first + found / rowBytes)));
        InputFile piece(file.path(), std::move(bytes));
        take(readArray(piece, header));
    }
}

/// The start of `text` up to its last record, which may be cut off, and with at most `mostRecords`. All of it, if it
/// has no other.
std::string_view wholeRecords(std::string_view text, char separator, std::size_t mostRecords) {
    const char* badQuote = nullptr;
    const std::vector<std::string_view> records = splitRecords(text, separator, mostRecords + 1, &badQuote);
    return records.size() < 2 ? text : text.substr(0, std::size_t(records.back().data() - text.data()));
}

/// How every piece of a text is read.
struct TextPieces {
    ReadOptions options;
    ReadPlan::Decisions decisions;
    std::string head; ///< the lines before the data, with which each piece begins
    char separator = ',';
    std::size_t pieceBytes = 0;

    std::size_t mostRecords() const { return pieceBytes / 400 + 50; }

    /// Nothing, unless the file's start is a plain table.
    static std::optional<TextPieces> sniff(InputFile& file, const ReadOptions& options, std::size_t pieceBytes) {
        std::string_view start = file.peek(pieceBytes);
        if (start.size() < pieceBytes || start.find('\0') != std::string_view::npos)
            return std::nullopt;
        TextPieces pieces{options, {}, {}, separatorOf(options.separator), pieceBytes};
        pieces.separator = pieces.separator != 0 ? pieces.separator : detectSeparator(start);
        InputFile first(file.path(), std::string(wholeRecords(start, pieces.separator, pieces.mostRecords())));
        Table table;
        try {
            table = readUnlabeled(first, options);
        } catch (const InputError&) { // such as the first part of a JSON document
            return std::nullopt;
        }
        if (table.firstDataLine == 0 || table.turned || !table.detectedAs("pivot").empty())
            return std::nullopt;
        pieces.options.roles.insert(table.fileRoles.begin(), table.fileRoles.end());
        pieces.options.rolesAreDecided = true;
        pieces.decisions = table.decisions;
        for (const char* ofOnePiece : {"footer", "summary-rows", "encoding"})
            pieces.decisions.erase(ofOnePiece);
        const char* const begin = start.data();
        for (std::size_t line = 1; line < table.firstDataLine; ++line)
            takeLine(start);
        pieces.head.assign(begin, start.data());
        return pieces;
    }

    /// `linesBefore` lie between the head and these records.
    Table read(const std::string& path, std::string_view records, bool isLast, std::size_t linesBefore) {
        options.plan = ReadPlan::settled(decisions, {"encoding", isLast ? "footer" : ""});
        InputFile piece(path, head + std::string(records));
        try {
            Table table = readUnlabeled(piece, options);
            for (Message& note : table.notes)
                note.place.line += note.place.line > 0 ? linesBefore : 0;
            return table;
        } catch (const InputError& error) {
            Message message = error.message();
            message.place.line += message.place.line > 0 ? linesBefore : 0;
            throw InputError(message);
        }
    }

    void readAll(InputFile& file, const TakePiece& take, const Progress& progress) {
        const auto size = double(file.remaining().value_or(0));
        std::string taken(head.size(), '\0');
        file.read(taken);
        for (std::size_t lines = 0; !file.peek(1).empty();) {
            progress.report(size > 0 ? 1 - double(file.remaining().value_or(0)) / size : 0);
            const std::string_view ahead = file.peek(pieceBytes);
            const bool isLast =
                ahead.size() < pieceBytes && std::size_t(std::ranges::count(ahead, '\n')) < 2 * mostRecords();
            // What is left over must be more than a footer.
            const std::string_view most =
                ahead.substr(0, ahead.size() < pieceBytes ? ahead.size() : ahead.size() - ahead.size() / 8);
            taken.resize((isLast ? ahead : wholeRecords(most, separator, mostRecords())).size());
            file.read(taken);
            take(read(file.path(), taken, isLast, lines));
            for (std::string_view rest = taken; !rest.empty(); ++lines)
                takeLine(rest);
        }
    }
};

} // namespace

void readInPieces(const std::string& path, const ReadOptions& options, const TakePiece& take, const Progress& progress,
                  std::size_t pieceBytes) {
    if (options.transpose == Answer::Yes || options.asksForPivot() || isFolder(path) ||
        inputFiles(path, options).size() > 1)
        return take(readTable(path, options, progress));
    InputFile file(path);
    if (file.peek(6) == "\x93NUMPY") {
        if (const std::size_t rowBytes = bytesPerRow(file); rowBytes > 0 && file.peek(pieceBytes).size() == pieceBytes)
            return readArrayInPieces(file, rowBytes, pieceBytes, take, progress);
    } else if (std::optional<TextPieces> pieces = TextPieces::sniff(file, options, pieceBytes)) {
        return pieces->readAll(file, take, progress);
    }
    take(isFile(path) ? readTable(path, options, progress) : readUnlabeled(file, options, progress));
}

} // namespace driftmap
