#include "engine/media/picture_table.h"

#include "engine/base/core/error.h"
#include "engine/base/platform/paths.h"
#include "engine/media/picture_file.h"
#include "engine/media/record_cache.h"

#include <QBuffer>
#include <QDateTime>
#include <QFileInfo>
#include <QImageReader>
#include <fmt/format.h>

namespace driftmap {

namespace {

struct ShrunkenPicture {
    std::array<std::uint8_t, Pictures::bytesOfOne> pixels{};
    std::uint8_t readable = 0;
};

ShrunkenPicture shrunken(const QString& path) {
    ShrunkenPicture shrunk;
    const QImage whole = readPicture(path, 8 * Pictures::side);
    if (whole.isNull())
        return shrunk;
    const QImage small = whole.scaled(Pictures::side, Pictures::side, Qt::IgnoreAspectRatio, Qt::SmoothTransformation)
                             .convertToFormat(QImage::Format_RGB888);
    std::copy_n(small.constBits(), shrunk.pixels.size(), shrunk.pixels.begin());
    shrunk.readable = 1;
    return shrunk;
}

std::vector<ShrunkenPicture> shrinkAll(const std::string& folder, std::span<const std::string> cells,
                                       const Progress& progress) {
    if (cells.size() > mostPicturesOfTable)
        throw InputError(fmt::format("There are {}, and the limit is {}.", counted(cells.size(), "picture"),
                                     grouped(mostPicturesOfTable)));
    // This also loads Qt's plugins, which must not first happen on a thread of the team.
    const RecordCache cache{"pixels " + QImageReader::supportedImageFormats().join().toStdString(), 4096};
    std::vector<CacheKey> keys(cells.size());
    const auto identify = [&](std::size_t i) {
        const QFileInfo file(picturePath(folder, cells[i]));
        keys[i] = cacheKeyOf(fmt::format("{} {} {} {}", file.filePath().toStdString(), file.size(),
                                         file.lastModified().toMSecsSinceEpoch(),
                                         file.metadataChangeTime().toMSecsSinceEpoch()));
    };
    parallelEach(cells.size(), identify, progress.quiet());
    std::vector<ShrunkenPicture> all(cells.size());
    const auto decode = [&](std::span<const Index> some, const Progress& own) {
        parallelFor(
            some.size(), 1,
            [&](std::size_t at, std::size_t) { all[some[at]] = shrunken(picturePath(folder, cells[some[at]])); }, own);
    };
    cache.fill(keys, std::as_writable_bytes(std::span(all)), decode, progress);
    return all;
}

/// With `dropsUnreadable`, the column loses those cells.
void readPicturesOf(Column& column, const std::string& folder, bool dropsUnreadable, Notes& notes,
                    const Progress& progress) {
    const std::vector<ShrunkenPicture> all = shrinkAll(folder, column.cells, progress);
    const auto pictures = std::make_shared<Pictures>(Pictures{folder, {}, {}});
    std::vector<std::string> kept;
    std::vector<std::string> unreadable;
    for (std::size_t row = 0; row < all.size(); ++row) {
        if (all[row].readable == 0)
            unreadable.push_back(excerpt(column.cells[row]));
        if (all[row].readable == 0 && dropsUnreadable)
            continue;
        kept.push_back(std::move(column.cells[row]));
        pictures->pixels.insert(pictures->pixels.end(), all[row].pixels.begin(), all[row].pixels.end());
        pictures->readable.push_back(all[row].readable != 0);
    }
    if (!unreadable.empty()) {
        const std::string why = fmt::format("missing, damaged, of an unknown format, or over {} million pixels: {}.",
                                            mostPixelsOfPicture / 1'000'000, listed(unreadable, 3));
        if (unreadable.size() == all.size())
            throw InputError("No picture can be read. Each is " + why);
        notes.emplace_back(fmt::format("Left out {} that {} {}", counted(unreadable.size(), "picture"),
                                       unreadable.size() == 1 ? "is" : "are", why));
    }
    column.cells = std::move(kept);
    column.pictures = pictures;
    column.role = Role::EncodedFeature;
    column.kind = ColumnKind::Categories;
}

} // namespace

std::vector<std::string> picturesIn(const std::string& folder, const Progress& progress) {
    namespace fs = std::filesystem;
    std::vector<std::string> found;
    std::error_code error;
    std::set entered{fs::canonical(pathOf(folder), error)}; // since links may lead in a circle
    const auto options =
        fs::directory_options::skip_permission_denied | fs::directory_options::follow_directory_symlink;
    for (fs::recursive_directory_iterator entry(pathOf(folder), options, error), end; !error && entry != end;
         entry.increment(error)) {
        progress.check();
        std::error_code ignored;
        const std::string name = entry->path().filename().string();
        if (name.starts_with('.') || name == "__MACOSX" ||
            (entry->is_directory(ignored) && !entered.insert(fs::canonical(entry->path(), ignored)).second))
            entry.disable_recursion_pending();
        else if (entry->is_regular_file(ignored) && namesPicture(name))
            found.push_back(entry->path().lexically_relative(pathOf(folder)).generic_string());
        if (found.size() > mostPicturesOfTable)
            throw InputError(
                fmt::format("{} has more pictures than the limit, which is {}.", folder, grouped(mostPicturesOfTable)));
    }
    std::ranges::sort(found);
    return found;
}

std::vector<std::string> picturesListedIn(std::string_view text, const std::string& path) {
    std::vector<std::string> lines;
    while (!text.empty()) {
        const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        if (!trimmed(line).empty() && !namesPicture(lines.emplace_back(trimmed(line))))
            return {};
    }
    const auto isThere = [&](std::size_t at) {
        return QFileInfo::exists(picturePath(picturesFolderOf(path), lines[at]));
    };
    return std::ranges::any_of(spreadRows(lines.size(), 40), isThere) ? lines : std::vector<std::string>();
}

Table tableOfPictures(std::vector<std::string> pictures, const std::string& path, const Progress& progress) {
    Table table;
    Column paths{.name = "picture", .cells = std::move(pictures)};
    inFile(path, [&] { readPicturesOf(paths, picturesFolderOf(path), true, table.notes, progress); });
    table.rows = paths.cells.size();
    table.features = Matrix(table.rows, 0);
    table.pointNoun = "picture";
    std::array folders{Column{"label", Role::Label}, Column{"folder", Role::Label}};
    for (const std::string& picture : paths.cells) {
        const std::filesystem::path folder = pathOf(picture).parent_path();
        folders[0].cells.push_back(folder.filename().string());
        folders[1].cells.push_back(
            (folder.is_absolute() ? folder.parent_path().filename() : folder.parent_path()).generic_string());
    }
    table.addColumn(std::move(paths));
    for (Column& column : folders)
        if (std::ranges::adjacent_find(column.cells, std::not_equal_to()) != column.cells.end())
            table.addColumn(std::move(column));
    table.declaredLabel = table.columns.size() > 1 ? table.columns[1].name : "";
    return table;
}

const Column* pathsOfPictures(const Table& table) {
    const std::vector<std::size_t> sample = spreadRows(table.rows, 40);
    const auto found = std::ranges::find_if(table.columns, [&](const Column& column) {
        const auto namesOne = [&](std::size_t row) { return namesPicture(column.cells[row]); };
        return !column.cells.empty() && 2 * std::size_t(std::ranges::count_if(sample, namesOne)) > sample.size();
    });
    return found == table.columns.end() ? nullptr : &*found;
}

void takePictures(Table& table, const std::string& path, const ReadOptions& options, const Progress& progress) {
    const Column* const paths = table.kind() == DataKind::Table ? pathsOfPictures(table) : nullptr;
    if (!paths || paths->pictures)
        return;
    const std::string folder = picturesFolderOf(path);
    const std::optional<Role> chosen = options.roleOf(paths->name);
    const bool areThere = std::ranges::any_of(spreadRows(table.rows, 40), [&](std::size_t row) {
        return QFileInfo::exists(picturePath(folder, paths->cells[row]));
    });
    if (chosen == Role::Feature || (areThere && chosen == Role::EncodedFeature) ||
        (areThere && !chosen && !options.rolesAreDecided && table.featureCount() == 0 &&
         std::ranges::none_of(options.roles, [](const auto& entry) { return entry.second == Role::Feature; })))
        readPicturesOf(table.columns[std::size_t(paths - table.columns.data())], folder, false, table.notes, progress);
    else if (constexpr std::size_t fewFeatures = 5; !chosen && table.featureCount() <= fewFeatures)
        table.notes.push_back(
            areThere
                ? Message("The pictures in " + paths->name + " are shown, but do not count.",
                          {{"features", paths->name, "brings them in"}})
                : Message(fmt::format(
                      "The pictures that {} names, such as {}, are not there. A path starts at the table's folder.",
                      paths->name, excerpt(paths->cells[0]))));
}

void offerPictures(Page& page) {
    const Column* const paths = pathsOfPictures(*page.map.data->table);
    if (!paths)
        return;
    QImageReader::supportedImageFormats(); // as in shrinkAll
    page.picturesColumn = paths->name;
    page.jpegOf = [paths, table = page.map.data->table, folder = picturesFolderOf(page.map.data->path)](Index row) {
        const QImage image = readPicture(picturePath(folder, paths->cells[row]), 72);
        QBuffer file;
        // From its bare pixels, without the comments that the file had.
        QImage(image.constBits(), image.width(), image.height(), image.format()).save(&file, "JPEG", 70);
        return file.data().toStdString();
    };
}

} // namespace driftmap
