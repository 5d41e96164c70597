@echo off
setlocal
rem Use the settings that the page saves, unless this folder or PUNCH_SHOP has its own.
if not defined PUNCH_SHOP if not exist punch.toml if exist "%USERPROFILE%\Punch Advisor\punch.toml" set "PUNCH_SHOP=%USERPROFILE%\Punch Advisor\punch.toml"
"%~dp0python\python.exe" -I -X utf8 -m advisor %*
exit /b %errorlevel%
