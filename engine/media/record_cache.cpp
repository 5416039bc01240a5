#include "engine/media/record_cache.h"

#include "engine/base/platform/staged_file.h"

#include <QCryptographicHash>
#include <QDateTime>
#include <QDir>
#include <QStandardPaths>
#include <map>

namespace driftmap {

namespace {

// A file has its keys, and then their records. Its name starts with a hash of their kind.

QDir cacheFolder() {
    return QStandardPaths::writableLocation(QStandardPaths::GenericCacheLocation) + "/driftmap/vectors";
}

QString nameOfContent(std::string_view content) {
    const CacheKey key = cacheKeyOf(content);
    return QByteArray(key.data(), 12).toHex();
}

/// Takes the keys that it has out of `lacking`.
void readRecords(const QString& path, std::map<CacheKey, Index>& lacking, std::span<std::byte> records, qint64 bytes) {
    constexpr qint64 keyBytes = sizeof(CacheKey);
    QFile file(path);
    if (!file.open(QIODevice::ReadWrite | QIODevice::ExistingOnly) || file.size() % (keyBytes + bytes) != 0)
        return;
    const qint64 count = file.size() / (keyBytes + bytes);
    std::vector<CacheKey> keys(count);
    file.read(reinterpret_cast<char*>(keys.data()), count * keyBytes);
    const std::size_t before = lacking.size();
    for (qint64 at = 0; at < count; ++at)
        if (const auto wanted = lacking.find(keys[at]);
            wanted != lacking.end() && file.seek(count * keyBytes + at * bytes) &&
            file.read(reinterpret_cast<char*>(&records[wanted->second * bytes]), bytes) == bytes)
            lacking.erase(wanted);
    if (lacking.size() < before)
        file.setFileTime(QDateTime::currentDateTimeUtc(), QFileDevice::FileModificationTime);
}

void keepInCache(const QString& prefix, const std::string& keys, const std::string& records) {
    const QDir folder = cacheFolder();
    folder.mkpath(".");
    QFile::setPermissions(folder.path(), QFile::ReadOwner | QFile::WriteOwner | QFile::ExeOwner);
    try {
        StagedFile file(folder.filePath(prefix + nameOfContent(keys)).toStdString(), {.ownerAlone = true});
        file.write(keys);
        file.write(records);
        file.commit();
    } catch (const std::system_error&) { // a full disk costs only the time to compute them again
        return;
    }
    std::uint64_t total = 0;
    for (const QFileInfo& file : folder.entryInfoList(QDir::Files, QDir::Time))
        if ((total += std::uint64_t(file.size())) > cacheBound)
            QFile::remove(file.filePath());
}

} // namespace

CacheKey cacheKeyOf(std::string_view content) {
    CacheKey key{};
    std::ranges::copy(QCryptographicHash::hash(QByteArrayView(content), QCryptographicHash::Blake2b_160), key.begin());
    return key;
}

void RecordCache::fill(std::span<const CacheKey> keys, std::span<std::byte> records,
                       const std::function<void(std::span<const Index>, const Progress&)>& make,
                       const Progress& progress) const {
    if (keys.size() <= 1)
        return make(allIndices(keys.size()), progress);
    const std::size_t bytes = records.size() / keys.size();
    std::map<CacheKey, Index> lacking;
    std::vector<Index> firsts;
    for (const CacheKey& key : keys)
        firsts.push_back(lacking.emplace(key, Index(firsts.size())).first->second);
    const QString prefix = nameOfContent(kind) + '-';
    for (const QFileInfo& file : cacheFolder().entryInfoList({prefix + QString(24, '?')}, QDir::Files)) {
        progress.check();
        readRecords(file.filePath(), lacking, records, qint64(bytes));
    }

    std::vector<Index> wanted;
    for (const auto& [key, i] : lacking)
        wanted.push_back(i);
    std::ranges::sort(wanted);
    for (std::size_t first = 0; first < wanted.size(); first += pieceSize) {
        const std::span piece = std::span(wanted).subspan(first, std::min(pieceSize, wanted.size() - first));
        make(piece, progress.part(double(first) / double(wanted.size()),
                                  double(first + piece.size()) / double(wanted.size())));
        std::string ownKeys;
        std::string ownRecords;
        for (const Index i : piece) {
            ownKeys.append(keys[i].data(), keys[i].size());
            ownRecords.append(reinterpret_cast<const char*>(&records[i * bytes]), bytes);
        }
        keepInCache(prefix, ownKeys, ownRecords);
    }
    for (std::size_t i = 0; i < keys.size(); ++i)
        if (firsts[i] != i)
            std::copy_n(&records[firsts[i] * bytes], bytes, &records[i * bytes]);
}

} // namespace driftmap
