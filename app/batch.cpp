#include "app/batch.h"

#include "app/wording.h"
#include "engine/core/error.h"
#include "engine/core/limits.h"

#include <QGuiApplication>
#include <csignal>
#include <fmt/format.h>
#include <unistd.h>

namespace driftmap {

namespace {

std::vector<std::string> unfinishedFiles; // filled before the handler is set

void removeUnfinishedAndEnd(int signal) {
    for (const std::string& path : unfinishedFiles)
        unlink(path.c_str());
    std::signal(signal, SIG_DFL);
    std::raise(signal);
}

} // namespace

Outputs::Outputs(const std::vector<std::string>& paths, const Recipe& recipe) {
    for (const std::string& path : paths) {
        if (path.empty())
            continue;
        if (path != "-")
            requireNotInput(path, recipe.path, recipe.import);
        for (const auto& [other, file] : files_)
            if (sameFile(path, other))
                throw UsageError(fmt::format("{} is named for two outputs.", path));
        unfinishedFiles.push_back(
            files_.try_emplace(path, path == "-" ? "/dev/stdout" : path).first->second.temporaryPath());
    }
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE})
        if (std::signal(signal, removeUnfinishedAndEnd) == SIG_IGN)
            std::signal(signal, SIG_IGN);
}

void Outputs::write(const std::string& path, const std::function<std::string()>& make) {
    if (path.empty())
        return;
    const std::string contents = make();
    clearProgress(); // the file may be the terminal
    files_.at(path).write(contents);
}

void Outputs::commit() {
    requireMappedFilesUnchanged();
    for (auto& [path, file] : files_)
        file.commit();
}

Resumed resumeWithData(const SavedMap& map, const std::string& dataPath) {
    try {
        return resume(map, dataPath, consoleProgress());
    } catch (const InputError& error) {
        Message message = error.message();
        message.remedies.push_back({"data", "", "names the data"});
        throw InputError(message);
    }
}

void withoutDisplay(const std::function<void()>& draw) {
    qputenv("QT_QPA_PLATFORM", "offscreen");
    qunsetenv("QT_QPA_PLATFORMTHEME");
    qInstallMessageHandler([](QtMsgType, const QMessageLogContext&, const QString&) {});
    std::string name = "driftmap";
    std::array<char*, 2> arguments{name.data(), nullptr};
    int count = 1;
    const QGuiApplication application(count, arguments.data());
    draw();
}

} // namespace driftmap
