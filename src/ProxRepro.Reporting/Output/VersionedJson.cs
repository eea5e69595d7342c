using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Unicode;
using ProxRepro.Imaging;

namespace ProxRepro.Reporting;

/// <summary>JSON files that start with a format number. A release reads its own format and every earlier one.</summary>
internal static class VersionedJson
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Converters = { new JsonStringEnumConverter() },
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
        WriteIndented = true,
        NewLine = "\n",
    };

    public static void Write<T>(string path, T value)
    {
        var document = JsonSerializer.SerializeToNode(value, Options)!.AsObject();
        document.Insert(0, "format", Format<T>());
        AtomicFile.Write(path, stream =>
        {
            JsonSerializer.Serialize(stream, document, Options);
            stream.Write("\n"u8);
        });
    }

    public static T Read<T>(string path)
    {
        try
        {
            if (JsonNode.Parse(File.ReadAllText(path)) is not JsonObject document
                || document["format"]?.Deserialize<int>() is not { } format)
            {
                throw new JsonException("It has no format number.");
            }

            return format <= Format<T>()
                ? document.Deserialize<T>(Options)!
                : throw new InvalidDataException(
                    $"'{path}' has format {format}, and this release reads up to {Format<T>()}. Update ProxRepro.");
        }
        catch (JsonException error)
        {
            throw new InvalidDataException(
                $"'{path}' is damaged: {error.Message} Delete it and run the experiment again.", error);
        }
    }

    // Format 2 of the run record adds the verdict Mixed, which a reader of format 1 would take for damage.
    private static int Format<T>() => typeof(T) == typeof(ExperimentResult) ? 2 : 1;
}
