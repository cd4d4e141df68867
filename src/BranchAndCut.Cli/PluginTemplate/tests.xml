<Project Sdk="Microsoft.NET.Sdk">
  <ItemGroup>
    <ProjectReference Include="../WindowCuts/WindowCuts.csproj" />
    <PackageReference Include="Microsoft.NET.Test.Sdk" Version="18.12.0" />
    <PackageReference Include="xunit" Version="2.9.3" />
    <PackageReference Include="xunit.runner.visualstudio" Version="3.1.5" />
    <RuntimeHostConfigurationOption Include="Crudecut" Value="$(Crudecut)" />
  </ItemGroup>
</Project>
