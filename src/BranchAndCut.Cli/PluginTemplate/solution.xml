<Solution>
  <Project Path="WindowCuts/WindowCuts.csproj" />
  <Project Path="Tests/Tests.csproj" />
</Solution>
