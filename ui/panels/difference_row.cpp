#include "ui/panels/difference_row.h"

#include "engine/embedding/settings/rules.h"
#include "ui/draw/theme.h"

#include <QPainter>
#include <QWheelEvent>

namespace driftmap {

DifferenceRow::DifferenceRow(const Setting& setting, Session& session) : setting_(setting), session_(session) {
    setAccessibleName(qtText(setting.title));
    setAttribute(Qt::WA_Hover);
    setFocusPolicy(Qt::TabFocus);
    setCursor(Qt::PointingHandCursor);
    connect(this, &QComboBox::activated, this,
            [this](int index) { session_.change(setting_.name, itemData(index).toString().toStdString()); });
    connect(&session, &Session::settingsChanged, this, &DifferenceRow::refresh);
    refresh();
}

QString DifferenceRow::ownerOf(const QString& value) const {
    return value == qtText(setting_.umap)       ? "UMAP"
           : value == qtText(setting_.tsne)     ? "t-SNE"
           : value == qtText(setting_.text({})) ? "Driftmap"
                                                : "";
}

void DifferenceRow::refresh() {
    const QString chosen = qtText(setting_.text(session_.settings()));
    QStringList values{qtText(setting_.umap), qtText(setting_.tsne), qtText(setting_.text({}))};
    for (const std::string_view choice : setting_.choices)
        values << qtText(choice);
    values << chosen;
    values.removeDuplicates();
    if (values.size() != count() || findData(chosen) < 0) {
        clear();
        for (const QString& value : values)
            addItem(ownerOf(value).isEmpty() ? value : value + ", as in " + ownerOf(value), value);
    }
    setCurrentIndex(findData(chosen));
    inForce_ = qtText(setting_.text(stabilized(session_.settings())));
    update();
}

QSize DifferenceRow::sizeHint() const {
    return {100, fontMetrics().height() + 7};
}

void DifferenceRow::wheelEvent(QWheelEvent* event) {
    event->ignore();
}

void DifferenceRow::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setOpacity(isEnabled() ? 1 : 0.4);
    const Theme theme{{}, palette().color(QPalette::Active, QPalette::WindowText)};
    if (isEnabled() && (underMouse() || hasFocus())) {
        painter.setPen(Qt::NoPen);
        painter.setBrush(theme.faint(0.08F));
        painter.drawRoundedRect(rect(), 4, 4);
    }
    QRect room = rect().adjusted(2, 0, -1, 0);
    const auto write = [&](const QString& text, Qt::Alignment side, const QFont& face, float opacity) {
        painter.setFont(face);
        painter.setPen(theme.faint(opacity));
        painter.drawText(room, int(side | Qt::AlignVCenter),
                         painter.fontMetrics().elidedText(text, Qt::ElideRight, room.width()));
    };
    QFont small = font();
    small.setPixelSize(9);
    write(owner(), Qt::AlignRight, small, 0.55F);
    room.setRight(room.right() - QFontMetrics(small).horizontalAdvance("Driftmap") - 3);
    painter.setPen(Qt::NoPen);
    painter.setBrush(theme.faint(0.45F));
    const QPointF tip(room.right() - 2, room.center().y() + 3.5);
    painter.drawPolygon(QPolygonF{tip, tip + QPointF(-2.5, -3.5), tip + QPointF(2.5, -3.5)});
    room.setRight(room.right() - 8);
    QFont face = font();
    face.setItalic(inForce_ != currentData().toString());
    write(inForce_, Qt::AlignRight, face, 1);
    room.setRight(room.right() - painter.fontMetrics().horizontalAdvance(inForce_) - 3);
    write(qtText(setting_.title), Qt::AlignLeft, font(), 0.75F);
}

} // namespace driftmap
