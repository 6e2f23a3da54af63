using System.Buffers.Binary;
using System.Linq.Expressions;
using System.Reflection;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using RootService.Api.Pipeline.Bodies;
using static System.Linq.Expressions.Expression;

namespace RootService.Api.Pipeline.Json;

/// <summary>
/// Compiles, from a response's metadata, straight-line code that writes the bytes that the serializer would. In a batch
/// of small problems, the serializer's work for each field would cost more than the solving.
/// </summary>
internal static class ValueWriters
{
    private static readonly ParameterExpression Output = Parameter(typeof(ByteBuffer));
    private static readonly ParameterExpression Parts = Parameter(typeof(Outbox));

    public static WriteValue<T> For<T>() => (WriteValue<T>)Compile(typeof(T));

    private static Delegate Compile(Type type)
    {
        ParameterExpression value = Parameter(type);
        Expression body = CanBeNull(type) ? IfThenElse(IsPresent(value), Write(value), Raw("null")) : Write(value);
        return Lambda(typeof(WriteValue<>).MakeGenericType(type), body, Output, value, Parts).Compile();
    }

    /// <summary>Code for a value that is not null.</summary>
    private static Expression Write(Expression value)
    {
        Type type = value.Type;
        if (Nullable.GetUnderlyingType(type) is not null)
            return Write(Property(value, nameof(Nullable<>.Value)));
        if (typeof(JsonOutput).GetMethods().FirstOrDefault(method => IsWriterOf(method, type)) is { } direct)
            return Call(direct, Output, value);

        JsonTypeInfo info = Wire.TypeInfo(type);
        Expression serialize =
            Emit(nameof(JsonOutput.Serialize), Convert(value, typeof(object)), Constant(info, typeof(JsonTypeInfo)));
        return info switch
        {
            { Type.IsEnum: true } => Switch(value, serialize, [.. Enum.GetValues(type).Cast<object>().Select(each =>
                SwitchCase(Raw(JsonSerializer.Serialize(each, info)), Constant(each)))]),
            { Kind: JsonTypeInfoKind.Object } =>
                Block([Open(), .. info.Properties.Select(each => WriteField(value, each)), Close()]),
            { Kind: JsonTypeInfoKind.Enumerable, ElementType: { } item } when typeof(IReadOnlyList<>).MakeGenericType(
                item).IsAssignableFrom(type) =>
                Call(typeof(JsonOutput), nameof(JsonOutput.List), [item], Output, value, Parts, Constant(Compile(item))),
            { Kind: JsonTypeInfoKind.Enumerable } =>
                throw new NotSupportedException($"{type} could not be written in parts; a list must be an IReadOnlyList."),
            _ => serialize,
        };
    }

    private static Expression WriteField(Expression owner, JsonPropertyInfo field)
    {
        if (field.Get is null)
            return Empty();
        ParameterExpression value = Variable(field.PropertyType);
        Expression write = Block(Raw($"\"{field.Name}\":"), Write(value), Emit(nameof(JsonOutput.Mark), Constant(',')));
        return Block(
            [value],
            Assign(value, MakeMemberAccess(owner, (MemberInfo)field.AttributeProvider!)),
            CanBeNull(value.Type) ? IfThen(IsPresent(value), write) : write);
    }

    private static bool IsWriterOf(MethodInfo method, Type type) =>
        method.Name == nameof(JsonOutput.Write) && method.GetParameters()[1].ParameterType == type;

    private static bool CanBeNull(Type type) => !type.IsValueType || Nullable.GetUnderlyingType(type) is not null;

    private static Expression IsPresent(Expression value) =>
        value.Type.IsValueType ? Property(value, nameof(Nullable<>.HasValue)) : ReferenceNotEqual(value, Constant(null));

    private static MethodCallExpression Open() => Emit(nameof(JsonOutput.Mark), Constant('{'));

    private static MethodCallExpression Close() => Emit(nameof(JsonOutput.Close), Constant('}'));

    private static BlockExpression Raw(string json) =>
        Block(Encoding.UTF8.GetBytes(json).Chunk(JsonOutput.BlockBytes).Select(Store));

    private static MethodCallExpression Store(byte[] part)
    {
        byte[] padded = [.. part, .. new byte[JsonOutput.BlockBytes]];
        ConstantExpression Word(int start) => Constant(BinaryPrimitives.ReadUInt64LittleEndian(padded.AsSpan(start)));
        return Emit(nameof(JsonOutput.Block), Word(0), Word(8), Constant(part.Length));
    }

    private static MethodCallExpression Emit(string method, params Expression[] arguments) =>
        Call(typeof(JsonOutput), method, null, [Output, .. arguments]);
}
