// Chooses what the colors show, and explains them. A class is selected by a click, and hidden by its check box.
#pragma once

#include "ui/state/asking.h"

#include <QComboBox>
#include <QLabel>
#include <QTreeWidget>

namespace driftmap {

class LegendPanel : public QWidget {
    Q_OBJECT
public:
    /// `classActions` are offered for a class that is clicked with the right button.
    LegendPanel(Session& session, Appearance& appearance, Asking& asking, const QList<QAction*>& classActions);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void listChoices();
    /// Doubt is about the column of classes that has colored the map until then.
    void choose(ValueKey key);
    /// Takes a text that names no choice as a list of features to score by.
    void takeTypedList();
    QString shownChoice() const;
    void refresh();
    void listClasses();
    /// The item that a class is listed under: its group's, or the root.
    std::vector<QTreeWidgetItem*> listGroups(std::size_t classes);
    std::optional<Index> classOf(const QTreeWidgetItem* item) const;
    bool shapesTheMap(const std::string& name) const;
    QString hintText() const;
    void select(QTreeWidgetItem* item);

    Session& session_;
    Appearance& appearance_;
    std::vector<ValueKey> choices_;
    QComboBox* chooser_ = new QComboBox;
    QTreeWidget* list_ = new QTreeWidget;
    QWidget* resolution_;
    QWidget* sizing_;
    QWidget* ends_;
    QLabel* hint_;
    std::shared_ptr<const Coloring> listed_;
    Findings listedFindings_;
    std::vector<QTreeWidgetItem*> items_; // by class
    bool checkToggled_ = false;           // by the click that is being handled
};

} // namespace driftmap
