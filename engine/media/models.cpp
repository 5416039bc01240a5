#include "engine/media/models.h"

#include "engine/base/core/error.h"
#include "engine/base/platform/paths.h"
#include "engine/media/hub.h"
#include "engine/media/model_files.h"
#include "engine/media/picture_file.h"
#include "engine/media/picture_input.h"
#include "engine/media/record_cache.h"
#include "engine/media/word_pieces.h"

#include <QCryptographicHash>
#include <QDir>
#include <fmt/format.h>
#include <mutex>
#include <nlohmann/json.hpp>
#include <numeric>

namespace driftmap {

namespace {

/// Empty if it cannot be read.
QByteArray bytesOfFile(const QString& path) {
    QFile file(path);
    return QFileInfo(path).isFile() && file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

struct ModelFolder {
    QDir folder;

    bool has(const char* name) const { return QFileInfo(folder, name).isFile(); }
    /// Empty if it has none.
    QString weights() const {
        const auto* const found =
            std::ranges::find_if(model_files::weights, [this](const char* name) { return has(name); });
        return found == model_files::weights.end() ? QString() : folder.filePath(*found);
    }
    bool isWhole() const {
        return !weights().isEmpty() && (has(model_files::tokenizer) || has(model_files::preprocessor));
    }
    /// An empty object if it is not there.
    Json description(const char* name) const {
        return has(name) ? Json::parse(bytesOfFile(folder.filePath(name)).toStdString()) : Json::object();
    }

    /// Of the weights, with those that a large model keeps beside them.
    std::string sha256() const {
        const QFileInfo file(QFileInfo(weights()).canonicalFilePath());
        if (file.dir().dirName() == "blobs" && file.fileName().size() == 64 && !QFileInfo::exists(weights() + "_data"))
            return file.fileName().toStdString(); // as the hub's cache names it
        QCryptographicHash hash(QCryptographicHash::Sha256);
        for (const char* ending : {"", "_data", ".data"})
            if (QFile part(weights() + ending); part.open(QIODevice::ReadOnly))
                hash.addData(&part);
        return hash.result().toHex().toStdString();
    }
};

/// What the two kinds share: from a network's output to vectors, and the cache of those.
class OnnxModel : public TrainedModel {
public:
    OnnxModel(const ModelFolder& files, std::string identity)
        : session_(files.weights().toStdString()), identity_(std::move(identity)), output_(session_.outputs().at(0)) {
        for (const char* pooled : {"image_embeds", "sentence_embedding"})
            output_ = std::ranges::count(session_.outputs(), pooled) > 0 ? pooled : output_;
    }

protected:
    /// A row for each item of the batch. The states of its tokens, or of its patches, are averaged, unless the first
    /// stands for all.
    Matrix vectorsOfBatch(std::vector<Tensor> inputs, bool byFirstToken) const {
        const auto items = std::size_t(inputs.at(0).shape[0]);
        const Tensor output = session_.run(std::move(inputs), output_);
        const auto& values = std::get<0>(output.values);
        const std::size_t axes = output.shape.size();
        if (axes < 2 || axes > 4 || std::size_t(output.shape[0]) != items || values.empty())
            throw InputError(fmt::format("its output {} has no vector for each input.", output_));
        Matrix vectors(items, std::size_t(output.shape[axes == 3 ? 2 : 1]));
        const std::size_t width = vectors.columns();
        const std::size_t parts = values.size() / items / width;
        for (std::size_t i = 0; i < items; ++i) {
            const float* const own = &values[i * parts * width];
            for (std::size_t part = 0; part < (axes == 3 && byFirstToken ? 1 : parts); ++part)
                for (std::size_t j = 0; j < width; ++j)
                    vectors(i, j) += own[axes == 3 ? part * width + j : j * parts + part];
            const float length =
                std::sqrt(std::inner_product(vectors.row(i), vectors.row(i + 1), vectors.row(i), 0.0F));
            if (!std::isfinite(length))
                throw InputError("The model gives values that are not finite.");
            for (float& value : std::span(vectors.row(i), width))
                value = length > 0 ? value / length : 0;
        }
        return vectors;
    }

    /// `embed(some, vectors, progress)` fills those rows of the vectors that the cache lacks.
    template <typename Embed>
    Matrix cachedVectors(std::span<const CacheKey> keys, std::size_t pieceSize, const Embed& embed,
                         const Progress& progress) const {
        Matrix vectors(keys.size(), width_);
        const auto make = [&](std::span<const Index> some, const Progress& own) { embed(some, vectors, own); };
        RecordCache{identity_, pieceSize}.fill(keys, std::as_writable_bytes(vectors.values()), make, progress);
        return vectors;
    }

    /// Throws InputError if it is not of the model's width.
    void copyVector(const Matrix& batch, std::size_t item, float* to) const {
        if (batch.columns() != width_)
            throw InputError("The model's vectors differ in length.");
        std::copy_n(batch.row(item), width_, to);
    }

    OnnxSession session_;
    std::size_t width_ = 0;

private:
    std::string identity_;
    std::string output_;
};

class TextModel final : public OnnxModel {
public:
    TextModel(const ModelFolder& files, const std::string& identity)
        : OnnxModel(files, identity),
          pieces_(files.description(model_files::tokenizer),
                  std::min<std::size_t>(512,
                                        files.description(model_files::config).value("max_position_embeddings", 512U))),
          byFirstToken_(files.description(model_files::pooling).value("pooling_mode_cls_token", false)) {
        width_ = vectorsOfTokens(pieces_.tokensOf("a"), 1).columns();
    }

    Matrix vectorsOf(const Column& column, std::span<const Index> rows, const Progress& progress) const override {
        std::vector<CacheKey> keys(rows.size());
        parallelEach(rows.size(), [&](std::size_t i) { keys[i] = cacheKeyOf(column.cells[rows[i]]); });
        const auto embed = [&](std::span<const Index> some, Matrix& vectors, const Progress& own) {
            std::vector<std::vector<std::int64_t>> tokens(some.size());
            parallelEach(
                some.size(), [&](std::size_t at) { tokens[at] = pieces_.tokensOf(column.cells[rows[some[at]]]); },
                own.quiet());
            const std::vector<std::vector<Index>> batches = batchesOf(tokens);
            const auto embedBatch = [&](std::size_t b, std::size_t) {
                std::vector<std::int64_t> all;
                for (const Index at : batches[b])
                    all.insert(all.end(), tokens[at].begin(), tokens[at].end());
                const Matrix made = vectorsOfTokens(all, batches[b].size());
                for (std::size_t item = 0; item < made.rows(); ++item)
                    copyVector(made, item, vectors.row(some[batches[b][item]]));
            };
            parallelFor(batches.size(), 1, embedBatch, own);
        };
        return cachedVectors(keys, 4096, embed, progress);
    }

private:
    /// Texts of one length go together, so that none is padded.
    static std::vector<std::vector<Index>> batchesOf(std::span<const std::vector<std::int64_t>> tokens) {
        constexpr std::size_t tokensInBatch = 256; // whose states stay in a core's cache
        std::vector<Index> order = allIndices(tokens.size());
        std::ranges::stable_sort(order, std::greater(), [&](Index at) { return tokens[at].size(); });
        std::vector<std::vector<Index>> batches;
        for (const Index at : order) {
            const std::size_t length = tokens[at].size();
            if (batches.empty() || tokens[batches.back()[0]].size() != length ||
                batches.back().size() * length >= tokensInBatch)
                batches.emplace_back();
            batches.back().push_back(at);
        }
        return batches;
    }

    Matrix vectorsOfTokens(const std::vector<std::int64_t>& tokens, std::size_t texts) const {
        std::vector<Tensor> inputs;
        for (const std::string& input : session_.inputs()) {
            if (input != "input_ids" && input != "attention_mask" && input != "token_type_ids")
                throw InputError(
                    fmt::format("it takes {}, which is no input of a model for texts alone.", excerpt(input)));
            inputs.push_back({{std::int64_t(texts), std::int64_t(tokens.size() / texts)},
                              input == "input_ids"
                                  ? tokens
                                  : std::vector<std::int64_t>(tokens.size(), input == "attention_mask" ? 1 : 0)});
        }
        return vectorsOfBatch(std::move(inputs), byFirstToken_);
    }

    WordPieces pieces_;
    bool byFirstToken_;
};

class PictureModel final : public OnnxModel {
public:
    PictureModel(const ModelFolder& files, const std::string& identity)
        : OnnxModel(files, identity), input_(files.description(model_files::preprocessor)) {
        takesPictures = true;
        if (session_.inputs().size() != 1)
            throw InputError(
                fmt::format("it takes {}, and a model for pictures alone has one input.", listed(session_.inputs())));
        QImage blank(1, 1, QImage::Format_RGB32);
        blank.fill(Qt::white);
        width_ = vectorsOfBatch({input_.of(blank)}, true).columns();
    }

    Matrix vectorsOf(const Column& column, std::span<const Index> rows, const Progress& progress) const override {
        const auto pathAt = [&](std::size_t i) { return picturePath(column.pictures->folder, column.cells[rows[i]]); };
        std::vector<CacheKey> keys(rows.size());
        const auto identify = [&](std::size_t i, std::size_t) {
            keys[i] = cacheKeyOf(bytesOfFile(pathAt(i)).toStdString());
        };
        parallelFor(rows.size(), 1, identify, progress.part(0, 0.02));
        const auto embed = [&](std::span<const Index> some, Matrix& vectors, const Progress& own) {
            const auto embedOne = [&](std::size_t at, std::size_t) {
                const QImage picture = readPicture(pathAt(some[at]));
                if (picture.isNull())
                    throw InputError(pathAt(some[at]).toStdString() + " can no longer be read.");
                copyVector(vectorsOfBatch({input_.of(picture)}, true), 0, vectors.row(some[at]));
            };
            parallelFor(some.size(), 1, embedOne, own);
        };
        return cachedVectors(keys, 256, embed, progress.part(0.02, 1));
    }

private:
    PictureInput input_;
};

/// Maps that use the same model share it.
std::shared_ptr<const TrainedModel> sharedModel(const ModelFolder& files, const std::string& name) {
    const std::string hash = files.sha256();
    std::string identity = "1 " + hash; // the number is for a change in how vectors are made
    for (const char* description : model_files::descriptions)
        identity += bytesOfFile(files.folder.filePath(description)).toStdString();
    static std::mutex mutex;
    static std::map<CacheKey, std::weak_ptr<const TrainedModel>> opened;
    const std::scoped_lock lock(mutex);
    std::weak_ptr<const TrainedModel>& known = opened[cacheKeyOf(name + identity)];
    if (std::shared_ptr<const TrainedModel> model = known.lock())
        return model;
    const auto model = files.has(model_files::preprocessor)
                           ? std::shared_ptr<TrainedModel>(std::make_shared<PictureModel>(files, identity))
                           : std::make_shared<TextModel>(files, identity);
    model->name = name;
    model->hash = hash;
    known = model;
    return model;
}

} // namespace

std::shared_ptr<const TrainedModel> openModel(const std::string& model) {
    if (!isModelAtHand(model))
        throw InputError(
            isHubName(model)
                ? fmt::format("The model {0} is not on this computer. driftmap download {0} fetches it.", model)
                : fmt::format("The model {} is neither a folder nor a name on the hub, such as {}.", model,
                              usualTextModel.name));
    requireOnnxRuntime();
    const ModelFolder files{QString::fromStdString(isFolder(model) ? model : snapshotOf(model))};
    return inFile(model, [&] {
        if (!files.isWhole())
            throw InputError("a model's folder needs model.onnx or onnx/model.onnx, and tokenizer.json or "
                             "preprocessor_config.json.");
        try {
            return sharedModel(files, isFolder(model) ? files.folder.dirName().toStdString() : model);
        } catch (const Json::exception& error) {
            throw InputError(fmt::format("one of its JSON files is not as expected: {}.", error.what()));
        }
    });
}

bool isModelAtHand(const std::string& model) {
    const std::string snapshot = isHubName(model) ? snapshotOf(model) : "";
    return isFolder(model) || (!snapshot.empty() && ModelFolder{QString::fromStdString(snapshot)}.isWhole());
}

std::string lastingNameOfModel(const std::string& model) {
    return model != "none" && isFolder(model) ? QDir(QString::fromStdString(model)).absolutePath().toStdString()
                                              : model;
}

} // namespace driftmap
