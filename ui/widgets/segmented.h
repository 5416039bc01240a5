// A switch between a few choices that lie side by side.
#pragma once

#include <QButtonGroup>
#include <QWidget>

namespace driftmap {

class Segmented : public QWidget {
    Q_OBJECT
public:
    /// A choice's second line is drawn small. `name` is for screen readers and tests: each button is called "name:
    /// choice".
    Segmented(const QString& name, const QStringList& choices);

    /// Does not emit `chosen`.
    void setCurrent(int index);
    int current() const { return group_.checkedId(); }
    QAbstractButton* button(int index) const { return group_.button(index); }

    /// In place of the palette's highlight.
    void setAccent(int index, const QColor& color);

signals:
    void chosen(int index);

private:
    QButtonGroup group_;
};

} // namespace driftmap
