#include "ui/state/undo.h"

#include "ui/widgets/controls.h"
#include "ui/widgets/icons.h"

namespace driftmap {

Undo::Undo(QObject* parent, Session& session)
    : QObject(parent), undo(makeAction(this, "&Undo Change", {"Ctrl+Z"}, [this] { move(before_, after_); })),
      redo(makeAction(this, "&Redo Change", {"Ctrl+Shift+Z"}, [this] { move(after_, before_); })), session_(session) {
    undo->setIcon(glyphIcon(Glyph::Undo));
    redo->setIcon(glyphIcon(Glyph::Redo));
    connect(&session, &Session::aboutToChange, this, [this] {
        // Each keeps a past of its own alive, which for a large map is as much as the history's budget.
        const std::size_t most = session_.frame()->data->points() > 200'000 ? 3 : 12;
        if (session_.frame()->run && (before_.empty() || before_.back() != session_.frame()))
            before_.push_back(session_.frame());
        if (before_.size() > most)
            before_.erase(before_.begin());
        after_.clear();
        refresh();
    });
    connect(&session, &Session::opened, this, [this] {
        before_.clear();
        after_.clear();
        refresh();
    });
    refresh();
}

void Undo::move(Frames& from, Frames& to) {
    if (from.empty())
        return;
    if (session_.frame()->run && session_.caughtUp())
        to.push_back(session_.frame());
    session_.restore(from.back());
    from.pop_back();
    refresh();
}

void Undo::refresh() {
    undo->setEnabled(!before_.empty());
    redo->setEnabled(!after_.empty());
}

} // namespace driftmap
