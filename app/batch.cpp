#include "app/batch.h"

#include "app/wording.h"
#include "engine/core/error.h"

#include <QGuiApplication>
#include <fmt/format.h>

namespace driftmap {

Outputs::Outputs(const std::vector<std::string>& paths, const Recipe& recipe) {
    for (const std::string& path : paths) {
        if (path.empty())
            continue;
        if (path != "-")
            requireNotInput(path, recipe.path, recipe.import);
        for (const auto& [other, file] : files_)
            if (sameFile(path, other))
                throw UsageError(fmt::format("{} is named for two outputs.", path));
        files_.try_emplace(path, path == "-" ? "/dev/stdout" : path);
    }
}

void Outputs::write(const std::string& path, const std::function<std::string()>& make) {
    if (!path.empty())
        files_.at(path).write(make());
}

void Outputs::commit() {
    for (auto& [path, file] : files_)
        file.commit();
}

Progress consoleProgress() {
    static Monitor monitor([](const std::string& stage) {
        if (stage != "Reading") // so that a file that cannot be read gets one line
            fmt::print(stderr, "{}...\n", stage);
    });
    return Progress(monitor);
}

void printNotes(const Notes& notes) {
    for (const std::string& note : worded(notes, asFlag))
        fmt::print(stderr, "Note: {}\n", note);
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
