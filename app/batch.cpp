#include "app/batch.h"

#include "app/wording.h"
#include "engine/base/core/error.h"
#include "engine/base/platform/system.h"
#include "ui/saving/view_state.h"

#include <QGuiApplication>

namespace driftmap {

std::vector<std::string> dataFilesOf(const SavedMap& map, const std::string& dataPath) {
    std::vector<std::string> files = inputFiles(dataPath.empty() ? map.data->path : dataPath, map.data->options.read);
    ViewState view;
    view.read(map.view, map.data->points());
    if (!view.addedRows.empty())
        files.push_back(view.addedRows);
    return files;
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
