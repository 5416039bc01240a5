#include "ui/files/import_field.h"

#include "ui/draw/theme.h"
#include "ui/files/dialogs.h"
#include "ui/widgets/controls.h"

#include <QAbstractItemView>
#include <QHBoxLayout>
#include <algorithm>

namespace driftmap {

namespace {

template <typename Texts>
QStringList qtTextsOf(const Texts& texts) {
    QStringList list;
    for (const std::string_view text : texts)
        list << qtText(text);
    return list;
}

} // namespace

ImportField::ImportField(const ImportOption& option, QString value)
    : option_(option), value_(std::move(value)), title_(plainLabel(qtText(option.title))), list_(steadyList()) {
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->setSpacing(4);
    for (QWidget* editor : std::initializer_list<QWidget*>{list_, box_}) {
        editor->setAccessibleName(qtText(option.title));
        editor->setToolTip(plainTip(qtText(option.help)));
        editor->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        row->addWidget(editor, 1);
    }
    list_->hide();
    box_->setText(value_);
    if (!option.choices.empty())
        offer(qtText(option.choices[0]), qtTextsOf(option.choices).mid(1));
    connect(list_, &QComboBox::activated, this, [this] { choose(list_->currentData().toString()); });
    connect(box_, &QLineEdit::textEdited, this, [this](const QString& text) { choose(text.trimmed()); });
    if (option.type != "FILE")
        return;
    auto* browse = new QToolButton;
    browse->setText("Browse…");
    browse->setAccessibleName("Browse for " + qtText(option.title).toLower());
    connect(browse, &QToolButton::clicked, this, [this] {
        askToOpen(window(), qtText(option_.title), [this](const QString& path) {
            box_->setText(path);
            choose(path);
        });
    });
    row->addWidget(browse);
}

void ImportField::choose(const QString& value) {
    value_ = value;
    emit chosen(value);
}

void ImportField::offer(const QString& usual, const QStringList& others) {
    QStringList values = QStringList{QString()} + others;
    if (!values.contains(value_))
        values << value_;
    while (list_->count() > values.size()) // the items are kept, as the list may be open
        list_->removeItem(list_->count() - 1);
    for (int i = 0; i < values.size(); ++i) {
        if (i == list_->count())
            list_->addItem({});
        list_->setItemText(i, i == 0 ? usual : values[i]);
        list_->setItemData(i, values[i]);
    }
    list_->setCurrentIndex(int(values.indexOf(value_)));
    list_->view()->setMinimumWidth(std::min(list_->view()->sizeHintForColumn(0) + 30, 600));
    list_->show();
    box_->hide();
}

void ImportField::setApplicable(bool applicable) {
    const bool shown = applicable || !value_.isEmpty();
    setVisible(shown);
    title_->setVisible(shown);
}

void ImportField::showFindings(const Inspection& inspection) {
    const auto detected = std::ranges::find(inspection.detected, option_.name,
                                            [](const auto& entry) { return std::string_view(entry.first); });
    const QString found = detected == inspection.detected.end() || !value_.isEmpty() ? "" : qtText(detected->second);
    const QString automatic = found.isEmpty() ? "auto" : "auto: " + found;
    // Nobody would guess how a list such as "POINTS,FEATURES,VALUES" is written.
    const QString pattern = qtText(option_.type).section('|', 0, 0).toLower();
    box_->setPlaceholderText(found.isEmpty() && pattern.contains(',') ? pattern : found);
    if (const auto offered = inspection.choices.find(option_.name); offered != inspection.choices.end())
        offer(automatic, qtTextsOf(offered->second));
    else if (!option_.choices.empty() && option_.choices[0] == "auto")
        list_->setItemText(0, automatic);
    setApplicable(inspection.applicable.contains(option_.name));
}

} // namespace driftmap
