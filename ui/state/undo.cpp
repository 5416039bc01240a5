#include "ui/state/undo.h"

#include "ui/widgets/controls.h"
#include "ui/widgets/icons.h"

namespace driftmap {

Undo::Undo(QObject* parent, Session& session, Appearance& appearance)
    : QObject(parent), undo(makeAction(this, "&Undo Change", {"Ctrl+Z"}, [this] { move(before_, after_); })),
      redo(makeAction(this, "&Redo Change", {"Ctrl+Shift+Z"}, [this] { move(after_, before_); })), session_(session),
      appearance_(appearance), annotations_(appearance.annotations()) {
    undo->setIcon(glyphIcon(Glyph::Undo));
    redo->setIcon(glyphIcon(Glyph::Redo));
    connect(&session, &Session::aboutToChange, this, [this] {
        if (session_.frame()->run && (before_.empty() || before_.back().frame != session_.frame()))
            before_.push_back({session_.frame()});
        trim();
    });
    connect(&annotations_, &Annotations::aboutToEdit, this, [this] {
        before_.push_back({.labels = annotations_.findings().labels});
        trim();
    });
    connect(&appearance, &Appearance::aboutToRestyle, this, [this] {
        before_.push_back({.styles = appearance_.look().styles});
        trim();
    });
    connect(&session, &Session::opened, this, [this] { forget(true); });
    connect(&annotations_, &Annotations::labelsReplaced, this, [this] { forget(false); });
    refresh();
}

void Undo::trim() {
    // Each frame keeps a past of its own alive, which for a large map is as much as the history's budget.
    const bool large = session_.frame()->data->points() > 200'000;
    const auto hasFrame = [](const Step& step) { return step.frame != nullptr; };
    if (std::ranges::count_if(before_, hasFrame) > (large ? 3 : 12))
        before_.erase(std::ranges::find_if(before_, hasFrame));
    if (before_.size() > (large ? 20U : 200U))
        before_.erase(before_.begin());
    after_.clear();
    refresh();
}

void Undo::forget(bool ofMap) {
    for (Steps* steps : {&before_, &after_})
        std::erase_if(*steps, [ofMap](const Step& step) { return (step.frame || step.styles) == ofMap; });
    refresh();
}

void Undo::move(Steps& from, Steps& to) {
    if (from.empty())
        return;
    const Step step = from.back();
    from.pop_back();
    if (step.frame) {
        if (session_.frame()->run && session_.caughtUp())
            to.push_back({session_.frame()});
        session_.restore(step.frame);
    } else if (step.styles) {
        to.push_back({.styles = appearance_.look().styles});
        appearance_.setStyles(step.styles);
    } else {
        to.push_back({.labels = annotations_.findings().labels});
        annotations_.restore(step.labels);
    }
    refresh();
}

void Undo::refresh() {
    undo->setEnabled(!before_.empty());
    redo->setEnabled(!after_.empty());
}

} // namespace driftmap
