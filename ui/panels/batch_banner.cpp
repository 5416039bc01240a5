#include "ui/panels/batch_banner.h"

#include "ui/draw/theme.h"

namespace driftmap {

BatchBanner::BatchBanner(Session& session) : session_(session) {
    connect(&session, &Session::opened, this, [this] {
        offered_.clear();
        hide();
    });
    connect(&session, &Session::mapChanged, this, &BatchBanner::refresh);
}

void BatchBanner::refresh() {
    const std::optional<Run>& run = session_.map()->run;
    if (!run || std::exchange(described_, run->stages().neighbors()).lock() == run->stages().neighbors())
        return;
    hide();
    if (const Notes& notes = run->data().batchNotes; !notes.empty()) {
        QStringList sentences;
        for (const Message& note : notes)
            sentences << qtText(note.text);
        const bool warns = std::ranges::any_of(notes, [](const Message& note) { return !note.remedies.empty(); });
        return warns ? showError(sentences.join(' ')) : showNote(sentences.join(' '));
    }
    for (const Message& note : run->settings().batch.empty() ? run->notes() : Notes()) {
        if (!note.remedies.empty() && note.remedies[0].option == "batch" &&
            offered_.insert(note.remedies[0].value).second) {
            showNote(qtText(note.text));
            offer("Remove Its Effect", [this, columns = note.remedies[0].value] { session_.change("batch", columns); });
        }
    }
}

} // namespace driftmap
