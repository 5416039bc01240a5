#include "engine/media/hub.h"

#include "driftmap/message.h"
#include "engine/base/core/limits.h"
#include "engine/base/platform/paths.h"
#include "engine/base/platform/staged_file.h"
#include "engine/media/model_files.h"

#include <QCoreApplication>
#include <QCryptographicHash>
#include <QDir>
#include <QNetworkProxyFactory>
#include <QNetworkReply>
#include <QRegularExpression>
#include <QTimer>
#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace driftmap {

namespace {

/// Commits and hashes become the names of files.
bool isHash(const std::string& text) {
    return (text.size() == 40 || text.size() == 64) && text.find_first_not_of("0123456789abcdef") == std::string::npos;
}

QDir repositoryOf(const std::string& model) {
    const QString caches = qEnvironmentVariable("XDG_CACHE_HOME", QDir::home().filePath(".cache"));
    const QString hub =
        qEnvironmentVariable("HF_HUB_CACHE", qEnvironmentVariable("HF_HOME", caches + "/huggingface") + "/hub");
    return hub + "/models--" + QString::fromStdString(model).replace('/', "--");
}

/// Gives `take` the body piece by piece.
void fetchFromHub(const std::string& model, const std::string& path, const std::function<void(std::string_view)>& take,
                  const Progress& progress) {
    if (QStringList{"1", "on", "true", "yes"}.contains(qEnvironmentVariable("HF_HUB_OFFLINE"), Qt::CaseInsensitive))
        throw InputError(model + " is not on this computer, and HF_HUB_OFFLINE forbids downloads.");
    int arguments = 0;
    std::optional<QCoreApplication> application; // the command line has none
    if (!QCoreApplication::instance())
        application.emplace(arguments, nullptr);
    QNetworkProxyFactory::setUseSystemConfiguration(true);
    QNetworkAccessManager network;
    network.setTransferTimeout(1000 * std::clamp(qEnvironmentVariableIntValue("HF_HUB_DOWNLOAD_TIMEOUT"), 30, 3600));
    const QUrl url(qEnvironmentVariable("HF_ENDPOINT", "https://huggingface.co") + QString::fromStdString(path));
    QNetworkRequest request(url);
    request.setHeader(QNetworkRequest::UserAgentHeader, "driftmap/" DRIFTMAP_VERSION);
    QNetworkReply* const reply = network.get(request);
    QEventLoop loop;
    QTimer beat; // so that a cancellation is seen while nothing arrives
    beat.start(50);
    const auto status = [reply] { return reply->attribute(QNetworkRequest::HttpStatusCodeAttribute).toInt(); };
    while (!reply->isFinished()) {
        loop.processEvents(QEventLoop::WaitForMoreEvents);
        progress.check();
        if (status() == 200 && reply->isOpen())
            take(reply->readAll().toStdString());
    }
    if (status() == 401 || status() == 403 || status() == 404)
        throw InputError(
            fmt::format("{} is no folder, and {} has no public model of that name.", model, url.host().toStdString()));
    if (reply->error() != QNetworkReply::NoError)
        throw InputError(fmt::format("{} could not be downloaded: {}.", model, reply->errorString().toStdString()));
}

nlohmann::json askHub(const std::string& model, const std::string& more, const Progress& progress) {
    constexpr std::size_t longestAnswer = 20'000'000;
    std::string answer;
    const auto take = [&](std::string_view piece) {
        if (answer.append(piece).size() > longestAnswer)
            throw InputError("The hub's answer about " + model + " is too long.");
    };
    fetchFromHub(model, "/api/models/" + model + more, take, progress);
    return nlohmann::json::parse(answer);
}

void downloadFile(const HubModel& model, const HubModel::File& file, const QString& target, const Progress& progress) {
    const bool isLarge = file.hash.size() == 64;
    QCryptographicHash hash(isLarge ? QCryptographicHash::Sha256 : QCryptographicHash::Sha1);
    if (!isLarge)
        hash.addData(QByteArrayView(fmt::format("blob {}{}", file.bytes, '\0')));
    const InputError damaged(
        fmt::format("{} of {} does not match its checksum, and was not kept.", file.path, model.name));
    StagedFile staged(target.toStdString(), {});
    std::int64_t received = 0;
    const auto take = [&](std::string_view piece) {
        if ((received += std::ssize(piece)) > file.bytes)
            throw InputError(damaged);
        hash.addData(QByteArrayView(piece));
        staged.write(piece);
        progress.report(double(received) / double(file.bytes + 1));
    };
    fetchFromHub(model.name, fmt::format("/{}/resolve/{}/{}", model.name, model.commit, file.path), take, progress);
    if (hash.result().toHex().toStdString() != file.hash)
        throw InputError(damaged);
    staged.commit();
}

} // namespace

bool isHubName(const std::string& model) {
    static const QRegularExpression name(R"(\A\w[\w.-]*/\w[\w.-]*\z)");
    return name.match(QString::fromStdString(model)).hasMatch();
}

std::string snapshotOf(const std::string& model) {
    const QDir repository = repositoryOf(model);
    QFile branch(repository.filePath("refs/main"));
    const std::string commit = branch.open(QIODevice::ReadOnly) ? branch.read(100).trimmed().toStdString() : "";
    return isHash(commit) ? repository.filePath("snapshots/").toStdString() + commit : "";
}

HubModel HubModel::named(const std::string& name, const Progress& progress) try {
    if (!isHubName(name))
        throw InputError(fmt::format("The model {} is neither a folder nor a name on the hub, such as {}.", name,
                                     usualTextModel.name));
    const nlohmann::json about = askHub(name, "", progress);
    HubModel model{name, about.at("sha"), {}, {}};
    for (const std::string& tag : about.value("tags", std::vector<std::string>()))
        model.license = tag.starts_with("license:") ? tag.substr(8) : model.license;
    if (!isHash(model.commit))
        throw InputError("The hub names no commit of " + name + '.');
    const nlohmann::json tree = askHub(name, "/tree/" + model.commit + "?recursive=true", progress);
    const auto add = [&](const std::string& path) {
        for (const nlohmann::json& entry : tree) {
            if (const std::string hash = entry.value("lfs", entry).value("oid", "");
                entry.at("path") == path && isHash(hash)) {
                model.files.push_back({path, hash, entry.at("size")});
                return true;
            }
        }
        return false;
    };
    std::ranges::for_each(model_files::descriptions, add);
    if (std::ranges::none_of(model_files::weights, add))
        throw InputError(
            name + " has no weights in ONNX form. Many models have a copy with them under Xenova/ or onnx-community/.");
    return model;
} catch (const nlohmann::json::exception&) {
    throw InputError("The hub's answer about " + name + " cannot be understood.");
}

double HubModel::bytes() const {
    double total = 0;
    for (const File& file : files)
        total += double(file.bytes);
    return total;
}

void HubModel::download(const Progress& progress) const try {
    const Progress bar = progress.stage("Downloading");
    const QDir repository = repositoryOf(name);
    const auto placeFor = [&repository](const std::string& path) {
        const QFileInfo place(repository, QString::fromStdString(path));
        place.dir().mkpath(".");
        return place;
    };
    double done = 0;
    for (const File& file : files) {
        if (const QFileInfo blob = placeFor("blobs/" + file.hash); !blob.exists())
            downloadFile(*this, file, blob.filePath(), bar.part(done / bytes(), (done + double(file.bytes)) / bytes()));
        done += double(file.bytes);
    }
    for (const File& file : files) {
        const QString blob = placeFor("blobs/" + file.hash).absoluteFilePath();
        const QFileInfo link = placeFor("snapshots/" + commit + '/' + file.path);
        std::error_code error;
        std::filesystem::create_symlink(pathOf(link.absoluteDir().relativeFilePath(blob).toStdString()),
                                        pathOf(link.filePath().toStdString()), error);
        if (error && !link.exists()) // Windows allows links only to some users
            std::filesystem::rename(pathOf(blob.toStdString()), pathOf(link.filePath().toStdString()));
    }
    StagedFile branch(placeFor("refs/main").filePath().toStdString(), {});
    branch.write(commit);
    branch.commit();
} catch (const std::system_error& error) {
    throw InputError(fmt::format("{} cannot be kept in {}: {}.", name, repositoryOf(name).path().toStdString(),
                                 error.code().message()));
}

std::string termsOfDownload(double bytes, const std::string& license) {
    return fmt::format("a download of {} from the Hugging Face hub, {}", describeBytes(bytes),
                       license.empty() ? "which states no license" : "under the license " + license);
}

} // namespace driftmap
