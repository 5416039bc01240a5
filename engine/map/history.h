// The maps so far. Undo, redo, what is unsaved, and when a recovery copy is due all come from it.
#pragma once

#include "engine/map/map.h"

#include <deque>

namespace driftmap {

/// What an edit changes.
enum class Reach {
    Work, ///< the labels, the view, the pin or the resolution. Undoing it leaves the run where it has got to
    Run   ///< the run, or the data under it. Undoing it goes back to the whole map of before
};

class History {
public:
    /// A state of the present map, as it was when it was written somewhere. It keeps nothing alive.
    struct Mark {
        int edit = -1;
        bool whole = true;
        std::weak_ptr<const Layout> positions{};
        std::weak_ptr<const Layout> twinPositions{};
    };

    /// Never null.
    const std::shared_ptr<const Map>& present() const { return present_.map; }

    /// Forgets all steps. The first map has nothing unsaved, unless it is `recovered`.
    void begin(Map first, bool recovered = false);
    /// What the user has done, as one step. If it `continues` the last edit, as a drag does, the two are one.
    void edit(Map next, Reach reach, bool continues = false);
    /// What follows by itself, or is no edit: the run moves, findings arrive, the selection changes.
    void advance(Map next) { present_.map = std::make_shared<Map>(std::move(next)); }

    bool canUndo() const { return !before_.empty(); }
    bool canRedo() const { return !after_.empty(); }
    /// Each needs a step to take, and says what that has changed.
    Reach undo() { return takeStep(before_, after_); }
    Reach redo() { return takeStep(after_, before_); }

    /// Unless it is `whole`, what was written lacks a part of the last edit.
    Mark mark(bool whole = true) const;
    bool isEditedSince(const Mark& earlier) const { return earlier.edit != present_.edit || !earlier.whole; }
    bool hasMovedSince(const Mark& earlier) const;

    /// False for a mark from before `begin`, which is ignored.
    bool markSaved(const Mark& written);
    bool hasUnsavedEdits() const { return isEditedSince(saved_); }
    /// Whether there are those, or points that have moved after a run of at least so many seconds.
    bool isUnsaved(double secondsWorthSaving) const;

private:
    struct Step {
        std::shared_ptr<const Map> map = std::make_shared<Map>(); ///< without data and run, if the reach is Work
        int edit = 0;                                             ///< numbers the edit that led to this map
        Reach reach = Reach::Run;                                 ///< of the edit between it and the present
    };

    void keep(std::deque<Step>& steps, Reach reach) const;
    Reach takeStep(std::deque<Step>& from, std::deque<Step>& to);

    Step present_;
    std::deque<Step> before_;
    std::deque<Step> after_;
    int firstEdit_ = 0;
    int lastEdit_ = 0;
    Mark saved_{0};
};

} // namespace driftmap
