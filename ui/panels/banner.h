// A message across the top of the map, which stays until it is closed and blocks nothing.
#pragma once

#include <QLabel>
#include <QPushButton>

namespace driftmap {

class Banner : public QFrame {
    Q_OBJECT
public:
    Banner();

    void showError(const QString& message);
    /// In a calmer color.
    void showNote(const QString& message);
    /// Adds a button for a way out, until the next message. There can be two.
    void offer(const QString& text, const std::function<void()>& act);
    /// Empty while it is hidden.
    QString message() const { return isHidden() ? QString() : label_->text(); }

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QLabel* label_;
    QColor color_;
    std::array<QPushButton*, 2> remedies_{new QPushButton, new QPushButton};
};

} // namespace driftmap
