#include "app/batch.h"

#include "app/wording.h"
#include "engine/core/error.h"
#include "engine/core/limits.h"
#include "engine/core/text.h"
#include "engine/platform/process.h"
#include "engine/platform/system.h"

#include <QGuiApplication>
#include <fmt/format.h>

namespace driftmap {

Outputs::Outputs(const std::vector<std::string>& paths, const Recipe& recipe) {
    std::vector<std::string> unfinishedFiles;
    for (const std::string& path : paths) {
        if (path.empty())
            continue;
        if (path != "-")
            requireNotInput(path, recipe.path, recipe.import);
        for (const auto& [other, file] : files_)
            if (sameFile(path, other))
                throw UsageError(fmt::format("{} is named for two outputs.", path));
        unfinishedFiles.push_back(
            files_.try_emplace(path, path == "-" ? standardOutputPath : path).first->second.temporaryPath());
    }
    removeIfInterrupted(unfinishedFiles);
}

void Outputs::write(const std::string& path, const std::function<std::string()>& make) {
    if (path.empty())
        return;
    const std::string contents = make();
    OutputFile& output = files_.at(path);
    clearProgress(); // the file may be the terminal
    if (output.isTerminal())
        output.write(withVisibleControls(contents));
    else
        output.write(contents);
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
    if (needsDisplayServer) // elsewhere only the system's own platform finds its fonts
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
