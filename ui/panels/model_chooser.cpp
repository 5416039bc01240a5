#include "ui/panels/model_chooser.h"

#include "engine/media/models.h"
#include "engine/media/onnx_session.h"
#include "ui/draw/theme.h"
#include "ui/files/dialogs.h"
#include "ui/widgets/controls.h"

#include <QInputDialog>
#include <QMessageBox>
#include <QSettings>

namespace driftmap {

ModelChooser::ModelChooser(Loader& loader) : loader_(loader), session_(loader.session()), list_(steadyList()) {
    list_->setAccessibleName("Compare by");
    list_->setToolTip(
        plainTip("A model compares texts by their meaning, and pictures by what they show. It runs on this computer."));
    list_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->addWidget(plainLabel("Compare by"));
    row->addWidget(list_, 1);
    connect(list_, &QComboBox::activated, this, &ModelChooser::take);
    connect(&session_, &Session::settingsChanged, this, &ModelChooser::refresh);
    connect(&session_, &Session::opened, this, [this] {
        job_.cancel();
        offerUsualModel();
    });
    hide();
}

const UsualModel* ModelChooser::usualModel() const {
    const Map& map = *session_.map();
    if (!map.data || map.isDetached())
        return nullptr;
    const UsualModel* usual = nullptr;
    const std::map<std::string, double>& weights = map.settings.columnWeights;
    for (const Column& column : map.data->table->columns)
        if (weights.contains(column.name) ? weights.at(column.name) > 0 : column.entersByDefault())
            usual = column.pictures                             ? &usualPictureModel
                    : !usual && column.kind == ColumnKind::Text ? &usualTextModel
                                                                : usual;
    return usual;
}

void ModelChooser::refresh() {
    const UsualModel* const usual = usualModel();
    const QString present = qtText(session_.settings().model);
    setVisible(usual || !present.isEmpty());
    if (!present.isEmpty())
        offer->hide();
    if (isHidden())
        return;
    list_->clear();
    list_->addItem(usual == &usualPictureModel ? "shrunken pixels" : "words", "none");
    for (const QString& model : {QString(usual ? usual->name : ""), present})
        if (!model.isEmpty() && list_->findData(model) < 0)
            list_->addItem((usual == &usualPictureModel ? "content: " : "meaning: ") + model.section('/', -1), model);
    list_->addItems({"A model on the hub…", "A model in a folder…"});
    list_->setCurrentIndex(std::max(0, list_->findData(present)));
}

void ModelChooser::offerUsualModel() {
    offer->hide();
    const UsualModel* const usual = usualModel();
    const QString key = usual == &usualPictureModel ? "offered/picture-model" : "offered/text-model";
    if (!usual || !session_.settings().model.empty() || QSettings().contains(key))
        return;
    QSettings().setValue(key, true);
    const bool isAtHand = isModelAtHand(usual->name);
    offer->showNote(qtText((usual == &usualPictureModel ? "A model can compare these pictures by what they show: "
                                                        : "A model can compare these texts by their meaning: ") +
                           std::string(usual->name) +
                           (isAtHand ? "" : ", " + termsOfDownload(usual->bytes, usual->license)) +
                           ". Your data stays on this computer. The choice is also under Columns."));
    offer->offer(isAtHand ? "Use It" : "Download and Use It", [this, usual] {
        offer->hide();
        choose(usual->name, true);
    });
}

void ModelChooser::offerLackingModel(Banner& banner) {
    if (const std::string model = session_.settings().model; isHubName(model) && !isModelAtHand(model))
        banner.offer("Download the Model…", [this, model] { choose(model); });
}

void ModelChooser::take(int item) {
    const QString model = list_->itemData(item).toString();
    const bool wantsFolder = item == list_->count() - 1;
    refresh(); // it shows the one in force until another is
    if (!model.isEmpty())
        return choose(model.toStdString());
    if (wantsFolder)
        return askToOpen(
            window(), "A Model's Folder", [this](const QString& path) { use(path.toStdString()); }, true);
    auto* dialog = new QInputDialog(window());
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle("Model");
    dialog->setLabelText("Its name on the Hugging Face hub, as OWNER/NAME. It must have weights in ONNX form:");
    connect(dialog, &QInputDialog::textValueSelected, this,
            [this](const QString& name) { choose(lastingNameOfModel(name.trimmed().toStdString())); });
    dialog->open();
}

void ModelChooser::choose(const std::string& model, bool agreed) {
    if (model.empty() || model == "none" || isModelAtHand(model))
        return use(model);
    const auto lookUp = [model](const Progress& progress) {
        requireOnnxRuntime();
        return HubModel::named(model, progress.stage("Asking the hub"));
    };
    job_.start(lookUp, [this, agreed](const HubModel& found) {
        if (agreed)
            return download(found);
        auto* question = new QMessageBox(QMessageBox::Question, "Download a Model",
                                         qtText(found.name + " is " + termsOfDownload(found.bytes(), found.license) +
                                                ". Your data stays on this computer. Download it?"),
                                         QMessageBox::Yes | QMessageBox::Cancel, window());
        question->setTextFormat(Qt::PlainText);
        question->setAttribute(Qt::WA_DeleteOnClose);
        connect(question->button(QMessageBox::Yes), &QAbstractButton::clicked, this,
                [this, found] { download(found); });
        question->open();
    });
}

void ModelChooser::download(const HubModel& model) {
    const auto work = [model](const Progress& progress) {
        model.download(progress);
        return model.name;
    };
    job_.start(work, [this](const std::string& name) { use(name); });
}

void ModelChooser::use(const std::string& model) {
    session_.map()->isDetached() ? loader_.attachData({}) : session_.change("model", model);
}

} // namespace driftmap
