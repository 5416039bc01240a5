#include "ui/panels/columns_panel.h"

#include "engine/embedding/settings/per_column.h"
#include "engine/embedding/settings/table.h"
#include "engine/map/cells/numbers.h"
#include "ui/draw/theme.h"
#include "ui/panels/columns_view.h"
#include "ui/panels/setting_editor.h"
#include "ui/widgets/controls.h"

#include <QActionGroup>
#include <QInputDialog>
#include <QMenu>
#include <QToolButton>
#include <QVBoxLayout>
#include <fmt/format.h>

namespace driftmap {
namespace {

/// What was done to the numbers, by its name among the choices of the setting.
QString scalingInForce(const PreparedData& data) {
    if (data.preparation.find<ScaleToTotal>())
        return "counts";
    if (data.preparation.find<TakeArcsinh>())
        return "arcsinh";
    return data.preparation.find<TakeLog1p>() ? "log1p"
           : data.robust                      ? "robust"
           : data.standardized                ? "standard"
                                              : "none";
}

} // namespace

ColumnsPanel::ColumnsPanel(Session& session, Appearance& appearance, Histograms& histograms, Asking& asking,
                           const QList<QWidget*>& further)
    : session_(session), appearance_(appearance), model_(session), view_(new ColumnsView(model_, histograms, asking)),
      hint_(hintLabel()), scaling_(steadyList()),
      reset_(makeAction(this, "Reset Weights", {}, [this] { session_.change("column-weight", "auto"); })) {
    const Setting& scale = findSetting("scale");
    for (const std::string_view choice : scale.choices)
        scaling_->addItem(qtText(choice));
    scaling_->setAccessibleName(qtText(scale.title));
    scaling_->setToolTip(plainTip(qtText(scale.help)));
    hint_->setAccessibleName("About the columns");
    hint_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    QToolButton* reset = buttonFor(reset_);
    reset->setAutoRaise(false);

    auto* bottom = new QHBoxLayout;
    auto* lines = new QVBoxLayout(footer_);
    lines->setContentsMargins({});
    lines->addLayout(bottom);
    for (QWidget* line : further)
        lines->addWidget(line);
    bottom->addWidget(plainLabel(qtText(scale.title)));
    bottom->addWidget(scaling_, 1);
    bottom->addWidget(reset);
    footer_->setFont(panelFont());
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(10, 10, 6, 10);
    column->addWidget(hint_);
    column->addWidget(view_, 1);
    column->addWidget(footer_);

    view_->setContextMenuPolicy(Qt::CustomContextMenu);
    connect(view_, &QWidget::customContextMenuRequested, this, &ColumnsPanel::offerActions);
    connect(view_, &ColumnsView::weighed, this, &ColumnsPanel::weigh);
    connect(scaling_, &QComboBox::activated, this,
            [this, &scale](int index) { session_.change(scale.name, scale.choices[std::size_t(index)]); });
    connect(&session, &Session::settingsChanged, this, &ColumnsPanel::refresh);
    connect(&appearance, &Appearance::changed, this,
            [this] { model_.setColorColumn(appearance_.colorChoice().column); });
}

void ColumnsPanel::weigh(const QModelIndex& index, double weight) {
    session_.change(model_.withWeight(index, weight));
}

void ColumnsPanel::refresh() {
    const std::shared_ptr<const Dataset> dataset = session_.map()->data;
    const Stages* const stages = session_.map()->presentStages();
    const bool listed = model_.rowCount() > 0 && stages;
    footer_->setVisible(listed);
    if (!listed) {
        hint_->setText(stages ? "This map rests on given edges or distances, and not on columns."
                              : "The columns show once the data has been read.");
        return;
    }
    hint_->setText("Drag over a histogram to select rows. Blue is a column's share of the distances: untick it or "
                   "drag its weight, and the map follows.");
    scaling_->setItemText(0, "as opened: " + scalingInForce(*stages->given()));
    scaling_->setCurrentIndex(int(session_.settings().scale));
    scaling_->setEnabled(!dataset->table->codings.empty());
    reset_->setEnabled(!session_.settings().columnWeights.empty());
}

void ColumnsPanel::offerActions(QPoint at) {
    const QPersistentModelIndex index = view_->indexAt(at);
    if (!index.isValid())
        return;
    const ColumnsModel::Row row = model_.row(index);
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    connect(&model_, &QAbstractItemModel::modelAboutToBeReset, menu, &QMenu::close);
    if (row.weight > 0)
        offerTreatments(*menu, row);
    menu->addAction(row.weight > 0 ? "&Compare With a Map Without It" : "&Compare With a Map That Has It", this,
                    [this, index, row] {
                        session_.scrub({});
                        session_.fork(model_.withWeight(index, row.weight > 0 ? 0 : 1));
                    });
    menu->addAction("Set &Weight…", this, [this, index] { askForWeight(index); });
    if (model_.rowCount(index) == 0)
        menu->addAction("Color &By It", this, [this, row] { appearance_.colorBy({ValueKey::Column, row.name}); });
    menu->popup(view_->viewport()->mapToGlobal(at));
}

void ColumnsPanel::offerTreatments(QMenu& menu, const ColumnsModel::Row& row) {
    const auto& chosen = session_.settings().columnScales;
    const std::string_view present =
        chosen.contains(row.name) ? columnScaleNames.at(std::size_t(chosen.at(row.name))) : "auto";
    auto* choices = new QActionGroup(&menu);
    for (const auto& [title, value] : {std::pair<const char*, std::string_view>{"&Automatic", "auto"},
                                       {"&Linear, With All Its Steps", "linear"},
                                       {"L&ogarithmic", "log"},
                                       {"&Ranks", "rank"}}) {
        if (!row.isMeasured && (value == "log" || value == "rank"))
            continue;
        QAction* action = menu.addAction(title, this, [this, entry = row.name + '=' + std::string(value)] {
            session_.change("column-scale", entry);
        });
        action->setObjectName(QString(title).remove('&'));
        action->setCheckable(true);
        action->setChecked(value == present);
        choices->addAction(action);
    }
    if (row.isMeasured)
        menu.addAction("&Value That Means Missing…", this, [this, name = row.name] { askForGap(name); });
    menu.addSeparator();
}

void ColumnsPanel::askForGap(const std::string& name) {
    auto* dialog = new QInputDialog(this);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle("Missing Value");
    dialog->setLabelText("The number that stands for a gap in this column, or nothing:");
    if (const auto& chosen = session_.settings().missingValues; chosen.contains(name))
        dialog->setTextValue(QString::number(chosen.at(name), 'g', 15));
    connect(&model_, &QAbstractItemModel::modelAboutToBeReset, dialog, &QDialog::reject);
    connect(dialog, &QInputDialog::textValueSelected, this, [this, name](const QString& text) {
        const std::optional<double> number = parseSpelledNumber(text.toStdString(), text.contains('.') ? '.' : ',');
        if (text.trimmed().isEmpty() || (number && std::isfinite(*number)))
            return session_.change("missing-values", number ? fmt::format("{}={}", name, *number) : name + "=auto");
        emit session_.failed("That is not a number. Words amid a column's numbers are gaps already.");
    });
    dialog->open();
}

void ColumnsPanel::askForWeight(const QModelIndex& index) {
    auto* dialog = new QInputDialog(this);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle("Weight");
    dialog->setLabelText("How many times the column counts:");
    dialog->setDoubleRange(0, greatestColumnWeight);
    dialog->setDoubleDecimals(3);
    dialog->setDoubleValue(model_.row(index).weight);
    connect(&model_, &QAbstractItemModel::modelAboutToBeReset, dialog, &QDialog::reject);
    connect(dialog, &QInputDialog::doubleValueSelected, this, [this, index](double weight) { weigh(index, weight); });
    dialog->open();
}

} // namespace driftmap
