// The actions that name points, that change the user's own labels, and that restyle the data's classes.
#pragma once

#include "ui/state/appearance.h"

#include <QAction>

namespace driftmap {

/// They act on the selection.
class LabelEditing : public QObject {
    Q_OBJECT

public:
    LabelEditing(QWidget& parent, Session& session, Appearance& appearance);

    QAction* const name;
    QAction* const rename;
    QAction* const merge;
    QAction* const recolor;
    QAction* const remove;
    QAction* const raise;
    QAction* const lower;
    QAction* const reset;

    /// As one edit, and with the colors as they are.
    void labelPoint(Index point, const std::string& label);

    QList<QAction*> actions() const { return {name, rename, recolor, raise, lower, reset, merge, remove}; }

signals:
    /// A sentence on the points that a new label has taken from others.
    void tookPoints(const QString& summary);

private:
    /// The selected class, if it is one of the user's labels.
    std::optional<Labeling::Class> ownClass() const;
    /// By name, since the labels may change while a dialog is open.
    void editOwn(const std::string& label, const std::function<void(Labeling&, Index)>& change);
    /// Offers the names that are in use, and unless `onlyThose` takes a new one too.
    void askForName(const QString& title, const QString& prompt, const QString& suggestion, bool onlyThose,
                    const std::function<void(const std::string&)>& take);
    /// The selected class, by its name in the data.
    std::optional<std::string> selectedClass() const;
    void moveInLegend(int steps);
    void namePoints();
    void askToRename(bool merging);
    void askForColor();

    QWidget& parent_;
    Session& session_;
    Appearance& appearance_;
};

} // namespace driftmap
