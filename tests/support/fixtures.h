// Generated data, scratch files and plain measures for the tests.
#pragma once

#include "engine/base/core/error.h"
#include "engine/map/recipe.h"

#include "engine/formats/load.h"
#include "engine/map/map.h"
#include <QTest>

namespace driftmap {

/// ASan makes a run seven times as slow, so tests that only repeat the same paths at length are cut short under it.
#ifdef __SANITIZE_ADDRESS__
constexpr bool sanitized = true;
#else
constexpr bool sanitized = false;
#endif

/// A data set together with what a run would prepare of it, and with the notes on that too.
struct PreparedDataset : Dataset {
    std::shared_ptr<const PreparedData> prepared;

    PreparedDataset(Dataset data);
};

/// With a checksum.
PreparedDataset loadPrepared(const std::string& path, const ImportOptions& options);

/// Row i lies in Gaussian blob i % groups. The blobs have unit spread, and centers about `apart` from each other.
Matrix blobRows(std::size_t rows, std::size_t columns, std::size_t groups, float apart = 12, std::uint64_t seed = 1);
/// Unscaled, with a label column if there are groups.
std::shared_ptr<const PreparedDataset> datasetOf(Matrix rows, std::size_t groups = 0);
std::shared_ptr<const PreparedDataset> blobs(std::size_t rows, std::size_t columns, std::size_t groups,
                                             float apart = 12);
/// With a header, and a last column "kind".
std::string blobsCsv(std::size_t rows, std::size_t columns, std::size_t groups);
std::shared_ptr<const PreparedDataset> edgeList(const std::string& lines);
Layout scatter(std::size_t points, int dimensions, float radius, std::uint64_t seed = 1);

inline std::shared_ptr<const PreparedData> numbersOf(const std::shared_ptr<const Dataset>& data) {
    return stagesOf(*data).data();
}

inline Stages stagesOf(const std::shared_ptr<const Dataset>& data) {
    return stagesOf(*data);
}

/// For a table of this many points.
inline Plan planOf(const Settings& settings, std::size_t points) {
    return resolve(settings, {DataKind::Table, points});
}

NeighborLists neighborsIn(const Space& space, std::size_t k, NeighborSearch search);

/// Allows no wider vector instructions than these, and says whether the processor has them.
bool useInstructionSet(const std::string& name);

/// From "name=value name=value".
Settings settingsOf(const std::string& text);
/// `changes` are as for --at, with spaces between them.
Run finishedRun(const std::shared_ptr<const Dataset>& data, const std::string& settings = {},
                const std::string& changes = {});

Map mapOf(std::shared_ptr<const Dataset> data, Run run);
/// As it is read from its saved file.
Map reopened(const Map& map);
/// A saved map with its run, which is refreshed if its data is read in another way today.
Map resume(const Map& saved, const std::string& dataPath = {});

/// The share of points whose nearest other point is in their own blob.
double purity(const Layout& layout, std::size_t groups);
/// The median distance to the tenth neighbor, over what it would be in an evenly filled disc of the same radius.
double fill(const Layout& layout);
bool isFinite(const Layout& layout);
/// The length of the difference, over that of `truth`.
double relativeError(const Layout& found, const Layout& truth);

/// In a folder that is removed when the test ends.
std::string scratchPath(const std::string& name);
std::string scratchFile(const std::string& name, std::string_view contents);
/// A file in tests/samples.
std::string samplePath(const std::string& name);
std::string contentsOf(const std::string& path);

/// As the command line words them, one to a line.
QString textOf(const Notes& notes);

/// The message of the error that `action` throws, or nothing if it throws none.
template <typename Error = InputError, typename Action>
QString errorOf(const Action& action) {
    try {
        action();
    } catch (const Error& error) {
        return textOf({describe(error)});
    }
    return {};
}

} // namespace driftmap

#define VERIFY_CONTAINS(text, part)                                                                                    \
    do {                                                                                                               \
        const QString& whole_ = (text);                                                                                \
        QVERIFY2(whole_.contains(part), qPrintable("in: " + whole_));                                                  \
    } while (false)

#define VERIFY_NEAR(actual, expected, tolerance)                                                                       \
    QCOMPARE_LE(std::abs(double(actual) - double(expected)), double(tolerance))
