<Project Sdk="Microsoft.NET.Sdk">
  <ItemGroup>
    <!-- crudecut supplies these when it loads the plug-in. -->
    <Reference Include="$(Crudecut)/BranchAndCut.dll" Private="false" />
    <Reference Include="$(Crudecut)/BranchAndCut.Crude.dll" Private="false" />
  </ItemGroup>
</Project>
