namespace Sequential.Statistics.Solver;

/// <summary>Ends a calculation that has used up its <see cref="Work.Budget"/>. Whoever set that budget catches it.</summary>
internal sealed class OverBudgetException() : Exception("The calculation has used up its budget.");
