int bus_init(void)
{
#ifdef CONFIG_HEATRE
	warm_up();
#endif
#if !IS_ENABLED(CONFIG_BUS)
	return -1;
#endif
	return 0;
}
