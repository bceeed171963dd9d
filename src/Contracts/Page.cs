namespace Sequential.Contracts;

/// <summary>One page of a list.</summary>
/// <typeparam name="T">What is listed.</typeparam>
/// <param name="Items">This page's items.</param>
/// <param name="Next">The value of <c>after</c> that gives the next page.</param>
public sealed record Page<T>(IReadOnlyList<T> Items, string? Next);
