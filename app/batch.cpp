#include "app/batch.h"

#include "engine/formats/other_data.h"
#include "engine/formats/reload.h"
#include "engine/map/refresh.h"
#include "engine/map/resume.h"

namespace driftmap {

std::vector<std::string> dataFilesOf(const Map& map, const std::string& dataPath) {
    std::vector<std::string> files = inputFiles(dataPath.empty() ? map.data->path : dataPath, map.data->options.read);
    if (!map.view.addedRows.empty())
        files.push_back(map.view.addedRows);
    std::ranges::copy(otherDataFiles(map.earlierData, map.pending), std::back_inserter(files));
    return files;
}

Map withData(const Map& map, const std::string& dataPath, bool refresh) {
    const auto withRemedy = [](const InputError& error, const std::vector<Remedy>& remedies) {
        Message message = error.message();
        message.remedies.insert(message.remedies.end(), remedies.begin(), remedies.end());
        return InputError(message);
    };
    const Remedy naming{"data", "", "names the data"};
    try {
        const Reloaded data = reloadData(*map.data, dataPath, refresh, consoleProgress());
        if (std::optional<Dataset> same = data.sameBytes ? asSaved(*map.data, data.read) : std::nullopt)
            return resumed(map, std::move(*same), consoleProgress());
        if (data.sameBytes)
            printNotes({"This release reads the data in another way than the one that saved the map."});
        const Successor next = refreshed(map, data.read, data.keepsNumbers, consoleProgress());
        printLine(next.summary);
        return next.after(map);
    } catch (const DataChanged& error) {
        throw withRemedy(error, {naming, {"refresh", "", "lets driftmap embed go on with it as it is now"}});
    } catch (const InputError& error) {
        throw withRemedy(error, {naming});
    }
}

} // namespace driftmap
