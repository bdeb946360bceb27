@echo off
rem Make .venv in the current folder, with orasp and the requirements file named by the argument.
rem Everything starts through python -m, since locked-down PCs block the launchers that pip makes.
setlocal
set "PIP=.venv\Scripts\python.exe -m pip --disable-pip-version-check"

rem Once all is installed, this needs no network.
%PIP% install --no-index -r %1 orasp >nul 2>&1
if "%errorlevel%"=="0" exit /b 0

rem A .venv is kept if its Python suits and has pip.
set "PYTHON="
%PIP% --version >nul 2>&1
if "%errorlevel%"=="0" call :try .venv\Scripts\python.exe
if defined PYTHON goto install

set "FOUND="
call :try py -3
call :try python
for %%V in (3.15 3.14 3.13 3.12 3.11) do call :try py -%%V
if not defined PYTHON goto no_python
%PYTHON% -m venv --clear .venv
if not "%errorlevel%"=="0" goto no_venv

:install
echo Setting up orasp. This takes a few minutes, and needs the internet this once.
%PIP% install --only-binary :all: -r %1
if not "%errorlevel%"=="0" goto no_packages
%PIP% install --no-deps -e .
if not "%errorlevel%"=="0" goto no_packages
rem A relative path survives a move of this folder, and letters that Python 3.11 would misread.
for %%F in (.venv\Lib\site-packages\*orasp*.pth) do echo ../../..>"%%F"
exit /b 0

:try
if defined PYTHON exit /b 0
%* -c "import sys, sysconfig; sys.exit(0 if (3, 11) <= sys.version_info < (3, 16) and sysconfig.get_platform() == 'win-amd64' else 42)" >nul 2>&1
set "STATUS=%errorlevel%"
if "%STATUS%"=="42" set "FOUND=%*"
if "%STATUS%"=="0" set "PYTHON=%*"
exit /b 0

:no_python
if not defined FOUND echo Python was not found on this computer.
if defined FOUND echo The Python on this computer is too old, too new or of another kind:
if defined FOUND %FOUND% -c "import sys; print(sys.version)"
echo orasp needs Python 3.11 to 3.15, in the 64-bit build for Intel and AMD, not the one for ARM.
echo Install it from https://www.python.org/downloads/windows/ or ask IT to. Then try again.
exit /b 1

:no_venv
echo orasp could not make its .venv folder here.
echo Move the whole orasp folder to a place where you may save files. Then try again.
exit /b 1

:no_packages
echo orasp could not install its packages. The lines above say why.
echo Check the internet connection, or ask IT for the proxy that pip should use. Then try again.
exit /b 1
