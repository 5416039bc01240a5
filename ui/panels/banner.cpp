#include "ui/panels/banner.h"

#include "ui/widgets/controls.h"

#include <QHBoxLayout>
#include <QPainter>
#include <QPushButton>

namespace driftmap {

Banner::Banner() : label_(plainLabel({}, true)) {
    label_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    label_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred); // a long path must not widen the window
    auto* dismiss = new QPushButton("Dismiss");
    connect(dismiss, &QPushButton::clicked, this, &QWidget::hide);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(16, 8, 8, 8);
    row->addWidget(label_, 1);
    row->addWidget(remedy_);
    remedy_->hide();
    row->addWidget(dismiss);
    hide();
}

void Banner::showError(const QString& message) {
    label_->setText(message);
    setAccessibleName(message);
    remedy_->hide();
    show();
}

void Banner::offer(const QString& text, const std::function<void()>& act) {
    remedy_->setText(text);
    remedy_->setAccessibleName(text);
    disconnect(remedy_, nullptr, this, nullptr);
    connect(remedy_, &QPushButton::clicked, this, act);
    remedy_->show();
}

void Banner::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.fillRect(rect(), QColor(0xD5, 0x5E, 0x00, 45));
    painter.fillRect(0, 0, 4, height(), QColor(0xD5, 0x5E, 0x00));
}

} // namespace driftmap
