#include "ui/widgets/controls.h"

#include <QFormLayout>
#include <QMenu>
#include <QPainter>
#include <QWheelEvent>

namespace driftmap {

namespace {

/// Takes its color from the palette as it paints, so that it follows a change of theme.
class FaintLabel : public QLabel {
protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.setOpacity(0.72);
        painter.drawText(contentsRect(), int(alignment()) | Qt::TextWordWrap, text());
    }
};

class SteadyList : public QComboBox {
protected:
    void wheelEvent(QWheelEvent* event) override { event->ignore(); }
};

QLabel* faintLabel(const QString& text, bool bold) {
    auto* label = new FaintLabel;
    label->setTextFormat(Qt::PlainText);
    label->setText(text);
    label->setWordWrap(!bold);
    QFont font = label->font();
    font.setPointSizeF(0.9 * font.pointSizeF());
    font.setBold(bold);
    label->setFont(font);
    return label;
}

} // namespace

QAction* makeAction(QObject* parent, const QString& text, const QStringList& keys, const std::function<void()>& act) {
    auto* action = new QAction(text, parent);
    action->setObjectName(QString(text).remove('&').remove("…"));
    action->setShortcuts(QList<QKeySequence>(keys.begin(), keys.end()));
    if (!keys.isEmpty())
        action->setToolTip(QString("%1 (%2)").arg(action->objectName(), keys.front()));
    QObject::connect(action, &QAction::triggered, parent, act);
    return action;
}

QLabel* plainLabel(const QString& text, bool wraps) {
    auto* label = new QLabel;
    label->setTextFormat(Qt::PlainText);
    label->setText(text);
    label->setWordWrap(wraps);
    return label;
}

QLabel* hintLabel(const QString& text) {
    return faintLabel(text, false);
}

QLabel* headingLabel(const QString& text) {
    return faintLabel(text.toUpper(), true);
}

QComboBox* steadyList() {
    auto* list = new SteadyList;
    list->setFocusPolicy(Qt::StrongFocus);
    return list;
}

QString plainTip(const QString& text) {
    return "<p>" + text.toHtmlEscaped().replace('\n', "<br>") + "</p>";
}

QToolButton* buttonFor(QAction* action) {
    auto* button = new QToolButton;
    button->setDefaultAction(action);
    button->setAutoRaise(true);
    button->setAccessibleName(action->objectName());
    return button;
}

QHBoxLayout* buttonRow(const QList<QAction*>& actions) {
    auto* line = new QHBoxLayout;
    for (QAction* action : actions) {
        QToolButton* button = buttonFor(action);
        button->setAutoRaise(false);
        button->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
        line->addWidget(button);
    }
    return line;
}

void addNamedRow(QFormLayout& form, const QString& name, QWidget* editor) {
    editor->setAccessibleName(name);
    form.addRow(name, editor);
}

void settleMnemonics(QWidget& menu) {
    QString taken;
    QList<QAction*> losers;
    for (QAction* action : menu.actions()) {
        if (action->menu())
            settleMnemonics(*action->menu());
        const QString letter = QKeySequence::mnemonic(action->text()).toString().right(1);
        if (!letter.isEmpty() && taken.contains(letter))
            losers << action;
        taken += letter;
    }
    for (QAction* action : losers) {
        QString text = action->text().remove('&');
        const auto free =
            std::ranges::find_if(text, [&](QChar c) { return c.isLetter() && !taken.contains(c.toUpper()); });
        if (free != text.end()) {
            taken += free->toUpper();
            text.insert(free - text.begin(), '&');
        }
        action->setText(text);
    }
}

} // namespace driftmap
