from heatcost.cli import main

main()
